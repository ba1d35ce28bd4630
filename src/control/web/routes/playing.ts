/** The status, the knobs, and a route for each action. */

import { clamp } from '../../../dsp/parameters/scale.js';
import type { ParameterValues } from '../../../dsp/parameters/table.js';
import { ACTIONS } from '../../pedal/actions.js';
import type { Origin, ParameterStore } from '../../pedal/store.js';
import { parseKnob, parseSetting } from '../../pedal/values.js';
import { ageOf } from '../deadline.js';
import { leanStatus } from '../lean.js';
import type { Fields } from '../reply.js';
import { fullStatus, quickStatus } from '../status.js';
import { scalar, type Route, type Routes } from './route.js';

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

const actionRoutes = ACTIONS.map((action): [string, Route] => [
  `POST /api/${action.route}`,
  { takes: [], guarded: action.guarded, answer: ({ pedal }) => action.run(pedal).answer },
]);

export const PLAYING_ROUTES: Routes = {
  'GET /api/status': {
    answer(sources, { query }) {
      const status = query.has('lean') ? leanStatus(fullStatus(sources)) : fullStatus(sources);
      const only = query.getAll('only');
      return Object.fromEntries(
        Object.entries(status).filter(([field]) => !only.length || only.includes(field)),
      );
    },
  },
  'POST /api/parameters': {
    answer({ pedal }, { fields }) {
      setParameters(pedal.store, fields, 'web:api');
      const { parameters, inert } = quickStatus(pedal);
      return { parameters, inert };
    },
  },
  ...Object.fromEntries(actionRoutes),
  'POST /api/tap': {
    takes: ['at'],
    answer({ pedal: { tempo, store } }, { fields: { at } }) {
      const lateMs = at === undefined ? 0 : Math.max(0, ageOf('"at"', at));
      tempo.tap(performance.now() - lateMs, lateMs);
      return { tempo: store.get('tempo') };
    },
  },
};
