/** The tables that hold parameters: `[parameters]` and each `[[preset]]`. */

import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { attempt } from '../../control/mapping/fields.js';
import { MAPPING_KEYS } from '../../control/mapping/schema.js';
import { parseKnobs } from '../../control/presets/knobs.js';
import { keyOf, parsePresetName, PRESET_NUMBER, type Preset } from '../../control/presets/preset.js';
import { addToSweep, NO_SWEEP } from '../../control/presets/sweep.js';
import { parseQuantity } from '../../base/quantity.js';
import { nearest } from '../../base/suggest.js';
import { parseSetting, type Typed } from '../../control/pedal/values.js';
import { findKnob, KNOBS } from '../../dsp/parameters/knobs.js';
import type { ParameterValues } from '../../dsp/parameters/table.js';
import { readText } from './settings.js';
import { fold, isTable, type Table } from './toml.js';

/** What a preset has beside its parameters. */
export const PRESET_KEYS = ['name', 'number', 'description', 'sweep', 'knobs'];
const SWEEP_EXAMPLE = 'sweep needs a parameter, as in sweep.cutoff = ["350 Hz", "2.2k"].';
const KNOB_NAMES = KNOBS.map(({ name }) => name);

/** TOML reads `env.depth` as a table that holds `depth`. */
function leaves(table: Table, parents: string[] = []): [path: string[], value: unknown][] {
  return Object.entries(table).flatMap(([key, value]): [string[], unknown][] =>
    isTable(value) ? leaves(value, [...parents, key]) : [[[...parents, key], value]],
  );
}

/** A list or a date becomes text, to be refused. */
function single(value: unknown): Typed {
  return typeof value === 'object' ? JSON.stringify(value) : (value as Typed);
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
    // `from` is like `vowel.from`, but far more often a mapping's.
    const isSlip = findKnob(key) ?? (!MAPPING_KEYS.includes(key) && nearest(key, KNOB_NAMES));
    const stranger = isSlip ? undefined : key;
    context.addIssue({ code: 'custom', message: error.message, path, params: { stranger } });
  }
}

const table = z.custom<Table>(isTable, 'must be a table');

export const parametersSchema = table.transform((given, context) => {
  const values: Partial<ParameterValues> = {};
  for (const [path, value] of leaves(given)) addSetting(context, values, path, single(value));
  return values;
});

const presetSchema = table.transform((given, context) => {
  const preset: Preset = { name: '', values: {} };
  for (const [path, leaf] of leaves(given)) {
    const [key, value] = [fold(path.join('.')), single(leaf)];
    const swept = /^sweep\.(.+)$/i.exec(path.join('.'))?.[1];
    if (swept)
      attempt(context, () => (preset.sweep = addToSweep(preset.sweep ?? NO_SWEEP, swept, leaf)), path);
    else if (key === 'sweep') context.addIssue({ code: 'custom', message: SWEEP_EXAMPLE, path });
    else if (key === 'name')
      attempt(context, () => (preset.name = parsePresetName(readText('name', value))), path);
    else if (key === 'number')
      attempt(context, () => (preset.number = parseQuantity(PRESET_NUMBER, value)), path);
    else if (key === 'knobs') attempt(context, () => (preset.knobs = parseKnobs(leaf)), path);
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
