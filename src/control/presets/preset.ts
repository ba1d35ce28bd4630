/** What a preset is, and how one is named and found. */

import { INITIAL_VALUES, PARAMETERS, type ParameterValues } from '../../dsp/parameters/table.js';
import { UsageError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { PresetSummary } from '../pedal/status.js';

export interface Preset {
  name: string;
  description?: string;
  /** Counts from 1. Program change 0 recalls number 1. */
  number?: number;
  values: Partial<ParameterValues>;
}

export interface NumberedPreset extends Preset {
  number: number;
}

export interface ListedPreset extends NumberedPreset {
  source: PresetSummary['source'];
}

/** 128 banks of 128 programs. */
export const MAX_PRESET_NUMBER = 16_384;
const MAX_NAME_LENGTH = 40;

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

/** Returns the name without surrounding space. Throws a UsageError if it could not be recalled by. */
export function parsePresetName(given: string): string {
  const name = given.trim();
  if (name === '' || name.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(name)) {
    throw new UsageError(`A preset's name must be 1 to ${MAX_NAME_LENGTH} printable characters.`);
  }
  if (/^(\d+|next|previous)$/i.test(name)) {
    throw new UsageError(`"${name}" already selects a preset by its place. Choose another name.`);
  }
  return name;
}

/** "1 to 8, 10, 101 to 104", from rising numbers. */
function describeNumbers(numbers: readonly number[]): string {
  const starts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const ends = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  return starts.map((start, at) => (start === ends[at] ? start : `${start} to ${ends[at]}`)).join(', ');
}

/** A number may be text. Throws a UsageError with a suggestion. */
export function findPreset<T extends NumberedPreset>(
  presets: readonly T[],
  nameOrNumber: string | number,
): T {
  const key = keyOf(String(nameOrNumber));
  const numbered = typeof nameOrNumber === 'number' || /^\d+$/.test(key);
  const found = presets.find(({ name, number }) =>
    numbered ? number === Number(nameOrNumber) : keyOf(name) === key,
  );
  if (found) return found;
  const hint = numbered
    ? `The numbers in use are ${describeNumbers(presets.map(({ number }) => number))}.`
    : suggest(
        key,
        presets.map(({ name }) => name),
      );
  throw new UsageError(`There is no preset ${JSON.stringify(nameOrNumber)}. ${hint}`);
}

export function soundOf(values: Readonly<ParameterValues>): Partial<ParameterValues> {
  return Object.fromEntries(SOUND.map(({ name }) => [name, values[name]]));
}

/** Everything that a recall sets: what the preset leaves out returns to its default. */
export function presetValues(preset: Preset): Partial<ParameterValues> {
  return { ...soundOf(INITIAL_VALUES), ...preset.values };
}

export function summarise({ number, name, source, description }: ListedPreset): PresetSummary {
  return { number, name, source, description };
}
