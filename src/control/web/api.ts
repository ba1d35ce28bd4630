/** The routes under /api. GET reads and POST acts; both answer a JSON object. */

import type { ParameterValues } from '../../dsp/parameters/table.js';
import { clamp } from '../../dsp/parameters/scale.js';
import { UsageError } from '../../base/errors.js';
import { parseQuantity, type Quantity } from '../../base/quantity.js';
import type { Origin, ParameterStore } from '../pedal/store.js';
import { suggest } from '../../base/suggest.js';
import { parseKnob, parseSetting, parseSwitch } from '../pedal/values.js';
import { Refusal, type Fields } from './reply.js';
import { described, fullStatus, quickStatus, summarise, type Sources } from './status.js';

export const LEARN_TIMEOUT: Quantity = { name: 'timeout', unit: 's', min: 0.1, max: 600 };

interface Call {
  method: string;
  path: string;
  fields: Fields;
  /** Aborts when the caller hangs up. */
  signal: AbortSignal;
}

interface Route {
  /** The fields that it takes, if they are not parameter names. A misspelt one must not pass for absent. */
  takes?: string[];
  answer(sources: Sources, call: Call): object | Promise<object>;
}

function scalar(fields: Fields, name: string): string | number | boolean {
  const value = fields[name];
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  throw new UsageError(`${JSON.stringify(name)} must be given, as text or a number.`);
}

function optional<T>(fields: Fields, name: string, read: (value: string) => T): T | undefined {
  return name in fields ? read(String(scalar(fields, name))) : undefined;
}

/** All or nothing. A number is clamped like any live control; text is read like a flag, units and all. */
export function setParameters(store: ParameterStore, fields: Fields, origin: Origin): void {
  const values: Partial<ParameterValues> = {};
  for (const name of Object.keys(fields)) {
    const [knob, given] = [parseKnob(name), scalar(fields, name)];
    if (typeof given !== 'number') Object.assign(values, parseSetting(name, given));
    else if (!Number.isFinite(given)) store.dropped++;
    else values[knob.parameter.name] = knob.toParameter(clamp(given, knob.min, knob.max));
  }
  store.set(values, origin);
}

const ROUTES: Record<string, Route> = {
  'GET /api/status': { answer: fullStatus },
  'POST /api/parameters': {
    answer({ pedal }, { fields }) {
      setParameters(pedal.store, fields, 'web:api');
      const { parameters, inert } = quickStatus(pedal);
      return { parameters, inert };
    },
  },
  'POST /api/tap': {
    takes: [],
    answer({ pedal }) {
      pedal.tempo.tap();
      return { tempo: pedal.store.get('tempo') };
    },
  },
  'POST /api/presets/recall': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => summarise(pedal.presets.recall(String(scalar(fields, 'name')))),
  },
  'POST /api/presets/next': { takes: [], answer: ({ pedal }) => summarise(pedal.presets.step(1)) },
  'POST /api/presets/previous': { takes: [], answer: ({ pedal }) => summarise(pedal.presets.step(-1)) },
  'POST /api/presets/save': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => summarise(pedal.presets.save(String(scalar(fields, 'name')))),
  },
  'POST /api/presets/delete': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => summarise(pedal.presets.remove(String(scalar(fields, 'name')))),
  },
  'POST /api/learn': {
    takes: ['target', 'timeout', 'add'],
    async answer({ pedal }, { fields, signal }) {
      const timeoutMs = optional(fields, 'timeout', (text) => 1000 * parseQuantity(LEARN_TIMEOUT, text));
      const add = optional(fields, 'add', (text) => parseSwitch('add', text));
      return described(
        await pedal.mapper.learn(String(scalar(fields, 'target')), { signal, timeoutMs, add }),
      );
    },
  },
  'POST /api/forget': {
    takes: ['target'],
    answer({ pedal }, { fields }) {
      const target = String(scalar(fields, 'target'));
      return { forgotten: pedal.mapper.forget(target === 'all' ? undefined : target).map(described) };
    },
  },
};

function findRoute({ method, path }: Call): Route {
  if (`${method} ${path}` in ROUTES) return ROUTES[`${method} ${path}`];
  const known = Object.keys(ROUTES).map((route) => route.split(' '));
  const allowed = known.find((route) => route[1] === path)?.[0];
  if (allowed) throw new Refusal(405, `${path} takes ${allowed}.`, { Allow: allowed });
  const paths = known.map((route) => route[1]);
  throw new Refusal(404, `There is no such route. ${suggest(path, paths)}`);
}

export async function answerApi(call: Call, sources: Sources): Promise<object> {
  const route = findRoute(call);
  const { takes } = route;
  const stray = takes && Object.keys(call.fields).find((name) => !takes.includes(name));
  if (takes && stray !== undefined) {
    const hint = takes.length > 0 ? suggest(stray, takes) : 'It takes none.';
    throw new UsageError(`${call.path} has no field ${JSON.stringify(stray)}. ${hint}`);
  }
  return route.answer(sources, call);
}
