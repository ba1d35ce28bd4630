/** The tables that hold parameters: `[parameters]` and each `[[preset]]`. */

import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { attempt } from '../../control/mapping/fields.js';
import { keyOf, MAX_PRESET_NUMBER, parsePresetName, type Preset } from '../../control/presets/preset.js';
import { parseQuantity } from '../../base/quantity.js';
import { nearest } from '../../base/suggest.js';
import { parseSetting, type Typed } from '../../control/pedal/values.js';
import { findKnob, KNOBS } from '../../dsp/parameters/knobs.js';
import type { ParameterValues } from '../../dsp/parameters/table.js';
import { readText } from './settings.js';
import { fold, isTable, type Table } from './toml.js';

/** What a preset has beside its parameters. */
export const PRESET_KEYS = ['name', 'number', 'description'];
const NUMBER = { name: 'number', unit: '', min: 1, max: MAX_PRESET_NUMBER, whole: true } as const;
const KNOB_NAMES = KNOBS.map(({ name }) => name);

/** TOML reads `env.depth` as a table that holds `depth`. A list or a date becomes text, to be refused. */
function leaves(table: Table, parents: string[] = []): [path: string[], value: Typed][] {
  return Object.entries(table).flatMap(([key, value]): [string[], Typed][] => {
    const path = [...parents, key];
    if (isTable(value)) return leaves(value, path);
    return [[path, typeof value === 'object' ? JSON.stringify(value) : (value as Typed)]];
  });
}

/** The issue for an unknown key names it in `params`, since it may belong under another header. */
function addSetting(
  context: z.RefinementCtx,
  values: Partial<ParameterValues>,
  path: string[],
  given: Typed,
): void {
  const key = path.join('.');
  try {
    const setting = parseSetting(key, given);
    const [name] = Object.keys(setting);
    if (name in values) throw new UsageError(`${key} sets ${name} a second time. Keep one of them.`);
    Object.assign(values, setting);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const stranger = findKnob(key) || nearest(key, KNOB_NAMES) ? undefined : key;
    context.addIssue({ code: 'custom', message: error.message, path, params: { stranger } });
  }
}

const table = z.custom<Table>(isTable, 'must be a table');

export const parametersSchema = table.transform((given, context) => {
  const values: Partial<ParameterValues> = {};
  for (const [path, value] of leaves(given)) addSetting(context, values, path, value);
  return values;
});

const presetSchema = table.transform((given, context) => {
  const preset: Preset = { name: '', values: {} };
  for (const [path, value] of leaves(given)) {
    const key = fold(path.join('.'));
    if (key === 'name')
      attempt(context, () => (preset.name = parsePresetName(readText('name', value))), path);
    else if (key === 'number') attempt(context, () => (preset.number = parseQuantity(NUMBER, value)), path);
    else if (key === 'description') preset.description = String(value);
    else addSetting(context, preset.values, path, value);
  }
  if (!Object.keys(given).some((key) => fold(key) === 'name')) {
    context.addIssue('needs a name. Write [[preset]], and name = "my-sound" below it');
  }
  return preset;
});

export const presetsSchema = z.array(presetSchema).superRefine((presets, context) => {
  const [names, numbers] = [new Set<string>(), new Map<number, string>()];
  presets.forEach(({ name, number }, index) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [index, key], message });
    if (names.has(keyOf(name)))
      refuse('name', `A preset above is already called "${name}". Rename one of them.`);
    names.add(keyOf(name));
    if (number === undefined) return;
    if (numbers.has(number))
      refuse('number', `"${numbers.get(number)}" above is already number ${number}. Change one of them.`);
    else numbers.set(number, name);
  });
});
