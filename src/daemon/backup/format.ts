/** The backup file. test/fixtures/backup has one of each version. */

import { z } from 'zod';
import { MAX_LEARNED } from '../../control/mapping/mapping.js';
import { mappingSchema } from '../../control/mapping/schema.js';
import type { Pedal } from '../../control/pedal/index.js';
import {
  headerOf,
  portablePreset,
  presetSchema,
  sweepSchema,
  valuesSchema,
} from '../../control/presets/file.js';
import { keyOf, MAX_NAME_LENGTH, MAX_PRESET_NUMBER } from '../../control/presets/preset.js';
import { MAX_SET_LISTS } from '../../control/presets/setlists.js';
import { inBrief, PARAMETERS } from '../../dsp/parameters/table.js';
import type { Config } from '../config/index.js';
import { historySchema, placeSchema, setListShape, storedNumber } from '../state/schema.js';
import type { PortableSection } from '../state/section.js';
import { TABLES, tablesOf } from './overlay.js';

/** `keyOf` may give more characters than the name has. */
const MAX_KEY_LENGTH = 3 * MAX_NAME_LENGTH;

function areDistinct(values: unknown[]): boolean {
  return new Set(values).size === values.length;
}

function namedOnce<T extends { name: string }>(entry: z.ZodType<T>, max: number): z.ZodType<T[]> {
  const distinct = (entries: T[]): boolean => areDistinct(entries.map((each) => keyOf(each.name)));
  return z.array(entry).max(max).refine(distinct, 'Two have the same name.');
}

/** There may be more than a pedal lets you save, since a restore turns configured presets into saved ones. */
const presets = namedOnce(presetSchema, MAX_PRESET_NUMBER);

export const backupSchema = z.strictObject({
  format: z.string(),
  version: z.number(),
  created: z.string().optional(),
  parameters: valuesSchema,
  sweep: sweepSchema,
  preset: z.string().optional(),
  setlist: placeSchema.optional(),
  presets,
  numbers: z
    .record(z.string().max(MAX_KEY_LENGTH), storedNumber)
    .refine((numbers) => areDistinct(Object.values(numbers)), 'Two presets have the same number.')
    .transform((numbers) =>
      Object.fromEntries(Object.entries(numbers).map(([key, each]) => [keyOf(key), each])),
    ),
  setlists: namedOnce(z.strictObject(setListShape), MAX_SET_LISTS),
  mappings: z.array(mappingSchema).max(MAX_LEARNED, 'There are more than a pedal can learn.'),
  /** What the pedal had from its configuration file. */
  configuration: z.strictObject({
    presets,
    mappings: z.array(mappingSchema),
    ...TABLES,
    keys: TABLES.keys.prefault({}),
    led: TABLES.led.prefault({}),
  }),
  sections: z.record(z.string(), z.unknown()),
  /** Only in what a restore replaced. */
  history: historySchema.optional(),
});

export type Backup = z.output<typeof backupSchema>;

export function makeBackup(
  { store, presets, mapper }: Pedal,
  config: Config,
  sections: readonly PortableSection[],
): object {
  const lasting = PARAMETERS.filter(({ transient }) => !transient);
  return {
    ...headerOf('sallen-backup'),
    created: new Date().toISOString(),
    parameters: inBrief(Object.fromEntries(lasting.map((each) => [each.name, store.get(each.name)]))),
    sweep: portablePreset({ name: '', ...presets.sound.capture() }).sweep ?? {},
    preset: presets.current?.name,
    setlist: presets.place,
    presets: presets
      .list()
      .filter(({ source }) => source === 'saved')
      .map(portablePreset),
    numbers: Object.fromEntries(presets.list().map((each) => [keyOf(each.name), each.number])),
    setlists: presets.shelf.setLists.map(({ name, songs }) => ({ name, songs })),
    mappings: mapper.learned(),
    configuration: {
      presets: config.presets.map(portablePreset),
      mappings: config.mappings,
      ...tablesOf(config),
    },
    sections: Object.fromEntries(
      sections.map((each) => [each.key, each.portable ? each.portable() : each.snapshot()]),
    ),
  };
}
