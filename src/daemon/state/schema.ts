/** The entries of the state file. */

import { z } from 'zod';
import { mappingSchema } from '../../control/mapping/schema.js';
import { nameField } from '../../control/presets/file.js';
import { MAX_PRESET_NUMBER, parsePresetName } from '../../control/presets/preset.js';
import { MAX_SONGS, parseSetListName } from '../../control/presets/setlists.js';
import { PARAMETER, type ParameterName } from '../../dsp/parameters/table.js';

export const versioned = z.looseObject({ version: z.int().min(1) });
const table = z.record(z.string(), z.unknown());

/** Only a file without this outline is damaged. Within it, each entry stands or falls alone. */
export const outline = z.looseObject({
  parameters: table,
  preset: z.string().optional(),
  presets: z.array(z.unknown()),
  numbers: table.default({}),
  setlists: z.array(z.unknown()).default([]),
  mappings: z.array(z.unknown()),
});

export const sweepSchema = z.record(z.string(), z.tuple([z.number(), z.number()]));
/** What is taken from the state goes into backups, so it must hold to their limits. */
export const setListShape = {
  name: nameField(parseSetListName),
  songs: z.array(nameField(parsePresetName)).max(MAX_SONGS),
};
export const setListSchema = z.looseObject(setListShape);
export const placeSchema = z.object({ name: z.string(), song: z.int().min(1).optional() });
/** A preset that had to give way may stand above the highest number that can be chosen. */
export const storedNumber = z
  .int()
  .min(1)
  .max(2 * MAX_PRESET_NUMBER);

export const presetSchema = z.looseObject({
  name: nameField(parsePresetName),
  description: z.string().optional(),
  values: z.record(z.string(), z.number()),
  sweep: sweepSchema.optional(),
  knobs: z.array(z.custom<ParameterName>((name) => typeof name === 'string')).optional(),
});
export const PRESET_KEYS = Object.keys(presetSchema.shape);

export const numberEntry = z.tuple([z.string(), storedNumber]);

function patchOf<T>(entry: z.ZodType<T>): z.ZodType<{ ids: string[]; entries: [number, T][] } | undefined> {
  return z.object({ ids: z.array(z.string()), entries: z.array(z.tuple([z.int(), entry])) }).optional();
}

const whereabouts = z.object({ preset: z.string().optional(), place: placeSchema.optional() });
const patches = z.strictObject({
  saved: patchOf(presetSchema),
  numbers: patchOf(numberEntry),
  setLists: patchOf(setListSchema),
  mappings: patchOf(mappingSchema),
});
const side = z.object({ to: whereabouts, from: whereabouts, patches });
const steps = z.array(z.object({ label: z.string(), guarded: z.boolean().optional(), side }));
export const historySchema = z.object({ undo: steps, redo: steps });

export const parameterEntry = z.tuple([
  z.string().refine(isParameter, 'There is no such parameter.'),
  z.number(),
]);

export function isParameter(name: string): boolean {
  return Object.hasOwn(PARAMETER, name);
}

export function atMost<T>(room: number, entry: z.ZodType<T>): z.ZodType<T> {
  return entry.pipe(z.custom<T>().refine(() => room-- > 0, `There are over ${room}`));
}
