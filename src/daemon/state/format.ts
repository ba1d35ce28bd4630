/** The state file. A change that an older release would misread takes a new version, and a migration. */

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { codeOf, messageOf } from '../../base/errors.js';
import { MAX_LEARNED, type Mapping } from '../../control/mapping/mapping.js';
import { mappingSchema } from '../../control/mapping/schema.js';
import type { Step, Steps } from '../../control/presets/history.js';
import type { SetList } from '../../control/presets/library.js';
import type { PresetNumbers } from '../../control/presets/list.js';
import { keyOf, type Preset } from '../../control/presets/preset.js';
import { MAX_SET_LISTS, type Place } from '../../control/presets/setlists.js';
import type { Sweep } from '../../control/presets/status.js';
import type { ParameterValues } from '../../dsp/parameters/table.js';
import { NO_KNOBS, withLaterKnobs } from './knobs.js';
import { migrate, STATE_VERSION, type Document } from './migrations.js';
import {
  atMost,
  historySchema,
  isParameter,
  numberEntry,
  outline,
  parameterEntry,
  placeSchema,
  PRESET_KEYS,
  presetSchema,
  setListSchema,
  sweepSchema,
  versioned,
} from './schema.js';

export interface State {
  parameters: Partial<ParameterValues>;
  /** The name of the current preset. */
  preset?: string;
  /** The pedal's sweep, if it is not the current preset's. */
  sweep?: Sweep;
  /** The set list in use. */
  setlist?: Place;
  presets: readonly Preset[];
  numbers: PresetNumbers;
  setlists: readonly SetList[];
  mappings: readonly Mapping[];
  history?: Steps;
}

/** What the file holds beside `State`. It is not used, and goes back into the file as it came. */
export interface Extras {
  parameters: Document;
  presets: unknown[];
  numbers: Document;
  setlists: unknown[];
  mappings: unknown[];
  /** The other keys at the top of the file. */
  others: Document;
}

export interface Stored {
  state: State;
  extras: Extras;
  /** Each entry that was skipped, and why. */
  skipped: string[];
  /** The version that the file had, and its text. */
  version: number;
  text: string;
}

export type StateReading = { path: string } & (
  | ({ kind: 'good' } & Stored)
  | { kind: 'missing' }
  | { kind: 'damaged'; cause: string }
  | { kind: 'forbidden'; error: unknown }
  | { kind: 'newer'; version: number }
);

export const NO_EXTRAS: Extras = {
  parameters: {},
  presets: [],
  numbers: {},
  setlists: [],
  mappings: [],
  others: {},
};

export function statePaths(dir: string): Record<'current' | 'previous', string> {
  return { current: join(dir, 'state.json'), previous: join(dir, 'state.previous.json') };
}

/** Of the steps of undo, and of redo. The next one is kept however long it is. */
const MAX_STEPS_LENGTH = 500_000;
const lines = new WeakMap<object, string>();

/** A knob move puts the whole state into text, so each entry's line is made only once. */
function lineOf(entry: unknown): string {
  if (typeof entry !== 'object' || entry === null) return JSON.stringify(entry);
  if (!lines.has(entry)) lines.set(entry, JSON.stringify(entry));
  return lines.get(entry) as string;
}

function formatList(entries: readonly unknown[]): string {
  return entries.length === 0 ? '[]' : `[\n    ${entries.map(lineOf).join(',\n    ')}\n  ]`;
}

/** Those that changed something stored. Playing must not have the whole state written. */
export function lastingSteps(history: Steps): Steps | undefined {
  const [undo, redo] = [history.undo, history.redo].map((all): Step[] => {
    const stored = all.filter(({ side }) => 'patches' in side);
    let length = 0;
    const tooOld = stored.findLastIndex((step) => (length += lineOf(step).length) > MAX_STEPS_LENGTH);
    return stored.slice(Math.min(tooOld + 1, stored.length - 1));
  });
  return undo.length + redo.length > 0 ? { undo, redo } : undefined;
}

export function formatState({ history, ...state }: State, extras: Extras): string {
  const document = {
    version: STATE_VERSION,
    ...NO_KNOBS,
    parameters: { ...extras.parameters, ...state.parameters },
    preset: state.preset,
    presets: null,
    numbers: { ...extras.numbers, ...state.numbers },
    setlists: null,
    mappings: [...state.mappings, ...extras.mappings],
    ...extras.others,
    ...(history && { history: null }),
    sweep: state.sweep ?? extras.others.sweep,
    setlist: state.setlist ?? extras.others.setlist,
  };
  const long: Record<string, string | undefined> = {
    presets: formatList([...state.presets, ...extras.presets]),
    setlists: formatList([...state.setlists, ...extras.setlists]),
    history: history && `{ "undo": ${formatList(history.undo)}, "redo": ${formatList(history.redo)} }`,
  };
  const fill = (_: string, key: string): string => `\n  "${key}": ${long[key] ?? null}`;
  return `${JSON.stringify(document, null, 2).replace(/\n {2}"(presets|setlists|history)": null/g, fill)}\n`;
}

/** Parts a document of the current version into what can be used and what cannot. Throws a ZodError. */
function sift(document: Document): Pick<Stored, 'state' | 'extras' | 'skipped'> {
  const { parameters, preset, presets, numbers, setlists, mappings, ...others } = outline.parse(document);
  delete others.version;
  const skipped: string[] = [];
  const part = <T, Entry>(
    entries: Entry[],
    schema: z.ZodType<T>,
    title: (entry: Entry, at: number) => string,
  ): [T[], Entry[]] => {
    const [good, bad]: [T[], Entry[]] = [[], []];
    entries.forEach((entry, at) => {
      const result = schema.safeParse(entry);
      if (result.success) return void good.push(result.data);
      bad.push(entry);
      skipped.push(`${title(entry, at)} (${result.error.issues[0].message.replace(/\.$/, '')})`);
    });
    return [good, bad];
  };
  const knobs = part(Object.entries(parameters), parameterEntry, ([name]) => `the knob "${name}"`);
  const sounds = part(presets, presetSchema, (_, at) => `saved preset ${at + 1}`);
  const places = part(Object.entries(numbers), numberEntry, ([name]) => `the number of "${name}"`);
  const names = new Set<string>();
  const isNew = ({ name }: SetList): boolean => names.size < names.add(keyOf(name)).size;
  const lists = part(
    setlists,
    atMost(MAX_SET_LISTS, setListSchema.refine(isNew, 'Another has its name')),
    (_, at) => `set list ${at + 1}`,
  );
  /** A value that is of no use stays among the others, and is reported with them. */
  const single = <T>(key: string, schema: z.ZodType<T>): T | undefined => {
    const { data } = schema.safeParse(others[key]);
    if (data !== undefined) Reflect.deleteProperty(others, key);
    return data;
  };
  const learned = part(mappings, atMost(MAX_LEARNED, mappingSchema), (_, at) => `learned mapping ${at + 1}`);
  // These stay where they are, inside a preset that works without them.
  for (const sound of sounds[0]) {
    const unknown = [
      ...Object.keys(sound).filter((key) => !PRESET_KEYS.includes(key)),
      ...Object.keys({ ...sound.values, ...sound.sweep }).filter((name) => !isParameter(name)),
    ];
    for (const key of unknown)
      skipped.push(`"${key}" in the preset "${sound.name}" (There is no such setting)`);
  }
  return {
    state: {
      parameters: Object.fromEntries(knobs[0]),
      preset,
      sweep: single('sweep', sweepSchema),
      setlist: single('setlist', placeSchema),
      history: single('history', historySchema),
      presets: sounds[0],
      setlists: lists[0],
      numbers: Object.fromEntries(places[0]),
      mappings: learned[0],
    },
    extras: {
      parameters: Object.fromEntries(knobs[1]),
      presets: sounds[1],
      setlists: lists[1],
      numbers: Object.fromEntries(places[1]),
      mappings: learned[1],
      others,
    },
    skipped,
  };
}

function causeOf(error: unknown): string {
  if (error instanceof z.ZodError) return `${error.issues[0].path.join('.') || 'its content'} is not valid`;
  return error instanceof SyntaxError ? 'it is not whole JSON' : messageOf(error);
}

export function readState(path: string): StateReading {
  try {
    const text = readFileSync(path, 'utf8');
    if (text.trim() === '') return { path, kind: 'damaged', cause: 'it is empty' };
    const document = versioned.parse(JSON.parse(text.trim()));
    const { version } = document;
    if (version > STATE_VERSION) return { path, kind: 'newer', version };
    const latest = withLaterKnobs(dirname(path), document, text);
    return { path, kind: 'good', version, text, ...sift(migrate(latest, version)) };
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return { path, kind: 'missing' };
    if (codeOf(error) === 'EACCES') return { path, kind: 'forbidden', error };
    return { path, kind: 'damaged', cause: causeOf(error) };
  }
}

/** The last good state, read without a lock and without touching anything. */
export function peekStored(dir: string): Stored | undefined {
  const { current, previous } = statePaths(dir);
  return [current, previous].map(readState).find((reading) => reading.kind === 'good');
}

export function peekState(dir: string): State | undefined {
  return peekStored(dir)?.state;
}
