/** A preset's main knobs. */

import { UsageError } from '../../base/errors.js';
import { MAX_KNOBS } from '../../dsp/parameters/knobs.js';
import { PARAMETER, type ParameterName } from '../../dsp/parameters/table.js';
import { parseKnob } from '../pedal/values.js';
import type { Preset } from './preset.js';

/** For a preset that names none: those of these that it has turned up, then the usual ones. */
const TELLING: readonly ParameterName[] = [
  'env.depth',
  'trigger.depth',
  'lfo.depth',
  'steps.depth',
  'drive',
  'sub.level',
  'synth.level',
];

/** Reads a list of parameters under any of their names. Throws a UsageError. */
export function parseKnobs(given: unknown): ParameterName[] {
  if (!Array.isArray(given) || given.length > MAX_KNOBS || given.some((each) => typeof each !== 'string')) {
    throw new UsageError(`knobs lists up to ${MAX_KNOBS} parameters, as in ["cutoff", "q", "env.depth"].`);
  }
  const names = (given as string[]).map((each) => parseKnob(each).parameter.name);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) throw new UsageError(`knobs names ${twice} a second time. Keep one of them.`);
  return names;
}

/** The saved state may name a parameter of a later release. */
export function usableKnobs({ knobs = [] }: Pick<Preset, 'knobs'>): ParameterName[] {
  return [...new Set(knobs)].filter((name) => Object.hasOwn(PARAMETER, name)).slice(0, MAX_KNOBS);
}

export function mainKnobs(preset: Pick<Preset, 'knobs' | 'values'> = { values: {} }): ParameterName[] {
  const [own, { values }] = [usableKnobs(preset), preset];
  const first = values.sync ? 'ratio' : 'cutoff';
  const guessed: ParameterName[] = [first, 'q', ...TELLING.filter((name) => values[name]), 'mode', 'mix'];
  return own.length > 0 ? own : guessed.slice(0, MAX_KNOBS);
}
