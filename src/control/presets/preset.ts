/** What a preset is, and how one is named and found. */

import {
  INITIAL_VALUES,
  PARAMETERS,
  type ParameterName,
  type ParameterValues,
} from '../../dsp/parameters/table.js';
import { UsageError } from '../../base/errors.js';
import type { Quantity } from '../../base/quantity.js';
import { nearest, suggest } from '../../base/suggest.js';
import { clamp } from '../../dsp/parameters/scale.js';
import type { PresetSummary } from '../pedal/status.js';
import type { Sweep } from './status.js';
import { NO_SWEEP, sweptBy } from './sweep.js';

export interface Preset {
  name: string;
  description?: string;
  /** Counts from 1. Program change 0 recalls number 1. */
  number?: number;
  /** With `tempo` among them, a recall sets that too. */
  values: Partial<ParameterValues>;
  /** Without one, the expression pedal moves the whole cutoff. */
  sweep?: Sweep;
  /** Its main knobs, up to four, for the panel's Play page. */
  knobs?: ParameterName[];
}

export interface NumberedPreset extends Preset {
  number: number;
}

export interface ListedPreset extends NumberedPreset {
  source: PresetSummary['source'];
}

/** 128 banks of 128 programs. */
export const MAX_PRESET_NUMBER = 16_384;
export const PRESET_NUMBER: Quantity = {
  name: 'number',
  unit: '',
  min: 1,
  max: MAX_PRESET_NUMBER,
  whole: true,
};
export const MAX_NAME_LENGTH = 40;
/** A refusal lists no more names or numbers than this. */
const MAX_LISTED = 40;

/** The parameters that a preset holds. */
export const SOUND = PARAMETERS.filter(({ outsidePresets }) => !outsidePresets);

/** "Auto Wah" and "auto-wah" are one name. */
export function keyOf(name: string): string {
  return name
    .trim()
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '-');
}

export function sameName(a: string, b: string): boolean {
  return keyOf(a) === keyOf(b);
}

/** A dash before a digit may be a minus, so "Boost -6" must not replace "Boost 6" unseen. Throws a UsageError. */
export function refuseClash(present: readonly { name: string }[], name: string): void {
  const signed = (text: string): string => keyOf(text.replace(/-(?=[.,]?\d)/g, '−'));
  const other = present.find((each) => sameName(each.name, name))?.name;
  if (other === undefined || signed(other) === signed(name)) return;
  throw new UsageError(
    `"${name}" would replace "${other}", since a dash counts as a space in a name. Choose another name, or write "${other}" to replace that.`,
  );
}

/** The start of the text, which never ends in half a character. */
export function cutTo(text: string, length: number): string {
  return text.slice(0, length).replace(/\p{Surrogate}$/u, '');
}

/** Returns the name without surrounding space. Throws a UsageError. */
export function parseName(of: string, given: string): string {
  const name = given.trim();
  if (name !== '' && name.length <= MAX_NAME_LENGTH && !/\p{Cc}/u.test(name)) return name;
  throw new UsageError(`A ${of}'s name must be 1 to ${MAX_NAME_LENGTH} printable characters.`);
}

/** Throws a UsageError if the preset could not be recalled by that name. */
export function parsePresetName(given: string): string {
  const name = parseName('preset', given);
  if (!/^(next|previous)$/i.test(name)) return name;
  throw new UsageError(`"${name}" already selects a preset by its place. Choose another name.`);
}

/** The text by which `findPreset` finds this name and never a number: 1999 is written "1999", with the quotes. */
export function referenceTo(name: string): string {
  return /^\d+$/.test(name) ? `"${name}"` : name;
}

/** "1 to 8, 10, 101 to 104", from rising numbers. */
function describeNumbers(numbers: readonly number[]): string {
  const starts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const ends = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  const runs = starts.map((start, at) => (start === ends[at] ? start : `${start} to ${ends[at]}`));
  return runs.slice(0, MAX_LISTED).join(', ') + (runs.length > MAX_LISTED ? ' and more' : '');
}

/**
 * Text that is all digits is a number if a preset has that number, and a name otherwise. A number, such as a
 * program change gives, is never a name.
 */
export function seekPreset<T extends NumberedPreset>(
  presets: readonly T[],
  nameOrNumber: string | number,
): T | undefined {
  const key = keyOf(String(nameOrNumber));
  const named = (wanted: string): T | undefined =>
    typeof nameOrNumber === 'number' ? undefined : presets.find(({ name }) => keyOf(name) === wanted);
  return (
    (/^\d+$/.test(key) ? presets.find(({ number }) => number === Number(nameOrNumber)) : undefined) ??
    named(key) ??
    named(key.replace(/^"(\d+)"$/, '$1'))
  );
}

/** Throws a UsageError with a suggestion. */
export function findPreset<T extends NumberedPreset>(
  presets: readonly T[],
  nameOrNumber: string | number,
): T {
  const found = seekPreset(presets, nameOrNumber);
  if (found) return found;
  const key = keyOf(String(nameOrNumber));
  const numbered = typeof nameOrNumber === 'number' || /^\d+$/.test(key);
  const names = presets.map(({ name }) => name);
  if (!numbered && names.length > MAX_LISTED && !nearest(key, names))
    throw new UsageError({ cause: 'no-preset', name: String(nameOrNumber) });
  const hint = numbered
    ? `The numbers in use are ${describeNumbers(presets.map(({ number }) => number))}.`
    : suggest(key, names);
  throw new UsageError(`There is no preset ${JSON.stringify(nameOrNumber)}. ${hint}`);
}

export function soundOf(values: Readonly<ParameterValues>): Partial<ParameterValues> {
  return Object.fromEntries(SOUND.map(({ name }) => [name, values[name]]));
}

/** Everything that a recall sets. What the preset leaves out returns to its default, or the nearest in its sweep. */
export function presetValues({ values, sweep = NO_SWEEP }: Preset): Partial<ParameterValues> {
  const defaults = { ...INITIAL_VALUES };
  for (const [{ name, initial }, ends] of sweptBy(sweep)) {
    defaults[name] = clamp(initial, Math.min(...ends), Math.max(...ends));
  }
  return { ...soundOf(defaults), ...values };
}

export function summarise({ number, name, source, description, values }: ListedPreset): PresetSummary {
  return { number, name, source, description, tempo: values.tempo };
}
