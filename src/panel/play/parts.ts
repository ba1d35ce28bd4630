/** The parts of a sound: which of them are in use, and how one is added or taken out. */

import type { LeanStatus } from '../../control/pedal/status.js';
import { UNSCALED_HZ } from '../../dsp/common/vowels.js';
import {
  hearsNoNotes,
  idle,
  SLOTS,
  unfollowed,
  type Rule,
  type Situation,
} from '../../dsp/parameters/no-effect.js';
import {
  chosen,
  INITIAL_VALUES,
  PARAMETER,
  type GROUPS,
  type ParameterName,
  type ParameterValues,
} from '../../dsp/parameters/table.js';

export type PartName = keyof typeof GROUPS;

/** A choice is given by its name. */
type PartSettings = Partial<Record<ParameterName, number | string>>;

interface Part {
  about: string;
  /** What adding it sets. Taking it out puts these and `others` back to their defaults. */
  on: PartSettings;
  others?: ParameterName[];
  /** For a source, which a slot may use too. */
  unused?: Rule;
}

function slot(name: (typeof SLOTS)[number]): Part {
  return {
    about: 'Lets any source move any target, as for a tremolo or a swell',
    on: { [`${name}.source`]: 'lfo', [`${name}.amount`]: 0.1 },
  };
}

/** In the order of the signal, then what moves it. Those without an entry are always there. */
export const PARTS: Record<PartName, Part | undefined> = {
  input: undefined,
  gate: { about: 'Silences hum and hiss between notes', on: { 'gate.threshold': -60 } },
  voices: {
    about: 'An octave below, and a synth on the played note',
    on: { 'sub.level': 0.5 },
    others: ['instrument.level', 'synth.level'],
  },
  drive: { about: 'Saturation, and a filter that sings by itself', on: { drive: 9 }, others: ['regen'] },
  filter: undefined,
  vowel: { about: 'Makes the filter talk', on: { response: 'vowel', cutoff: UNSCALED_HZ } },
  filter2: { about: 'A second peak or notch', on: { 'filter2.routing': 'parallel' } },
  lows: { about: "Keeps a bass's bottom", on: { 'lows.level': 1 } },
  output: undefined,
  pitch: { about: 'The cutoff follows the note', on: { sync: 1 }, unused: unfollowed },
  env: { about: 'Playing harder moves the cutoff', on: { 'env.depth': 2 }, unused: idle('envelope') },
  trigger: {
    about: 'Each note starts a sweep',
    on: { 'trigger.depth': 2 },
    unused: hearsNoNotes,
  },
  lfo: { about: 'The cutoff moves by itself', on: { 'lfo.depth': 1 }, unused: idle('lfo') },
  steps: { about: 'A pattern of cutoffs, in time', on: { 'steps.depth': 2 }, unused: idle('steps') },
  mod1: slot('mod1'),
  mod2: slot('mod2'),
  mod3: slot('mod3'),
  mod4: slot('mod4'),
  pedal: undefined,
};

export const PART_NAMES = Object.keys(PARTS) as PartName[];

export function addition(part: PartName): Partial<ParameterValues> {
  const entries = Object.entries(PARTS[part]?.on ?? {}).map(([name, value]) => [
    name,
    typeof value === 'string' ? PARAMETER[name as ParameterName].choices?.indexOf(value) : value,
  ]);
  return Object.fromEntries(entries) as Partial<ParameterValues>;
}

export function removal(part: PartName): Partial<ParameterValues> {
  const names = [...Object.keys(addition(part)), ...(PARTS[part]?.others ?? [])] as ParameterName[];
  return Object.fromEntries(names.map((name) => [name, INITIAL_VALUES[name]]));
}

/** Whether it has been turned on, as against being needed by another part. */
export function isOn(part: PartName, values: ParameterValues): boolean {
  if (part === 'vowel') return chosen(values, 'response') === 'vowel';
  return Object.entries(removal(part)).some(([name, off]) => values[name as ParameterName] !== off);
}

/** What each slot that is on moves. */
export function slotTargets(values: ParameterValues): (ParameterName | undefined)[] {
  return SLOTS.map((name) =>
    values[`${name}.source`] ? (chosen(values, `${name}.target`) as ParameterName) : undefined,
  );
}

export function isInUse(part: PartName, { parameters, sweep }: LeanStatus): boolean {
  const now: Situation = {
    get: (name) => parameters[name as ParameterName],
    chosen: (name) => chosen(parameters, name as ParameterName),
    hasNote: true,
  };
  const moved = [...slotTargets(parameters), ...(Object.keys(sweep) as ParameterName[])];
  return (
    !PARTS[part] ||
    isOn(part, parameters) ||
    PARTS[part].unused?.(now) === false ||
    moved.some((name) => name && PARAMETER[name].group === part)
  );
}
