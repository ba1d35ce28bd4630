/**
 * sallen never writes the configuration file, so a restore lays its differences over it. Each difference holds
 * for as long as that entry of the file stays as it was: whoever edits the file later gets what they wrote.
 */

import { createHash } from 'node:crypto';
import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';
import { keysSchema, ledSchema } from '../../control/keys/settings.js';
import type { Mapping } from '../../control/mapping/mapping.js';
import { mappingSchema } from '../../control/mapping/schema.js';
import { midiSchema } from '../../control/midi/settings.js';
import { oscSchema } from '../../control/osc/settings.js';
import type { Preset } from '../../control/presets/preset.js';
import type { Config } from '../config/index.js';

export const OVERLAY_KEY = 'restored';

/** The tables that a backup carries. Ports, the network, the log and the state's folder belong to the host. */
export const TABLES = {
  midi: midiSchema,
  keys: keysSchema,
  led: ledSchema,
  osc: oscSchema.omit({ port: true }),
};

type Table = Record<string, unknown>;
type TableName = keyof typeof TABLES;
export type Tables = Record<TableName, Table>;

const TABLE_NAMES = Object.keys(TABLES) as TableName[];

const settingSchema = z
  .object({ table: z.enum(TABLE_NAMES), key: z.string(), file: z.string(), value: z.unknown().optional() })
  .refine(({ table, key, value }) => TABLES[table].safeParse({ [key]: value }).success);

const differencesSchema = z.object({
  /** The fingerprints of the file's presets and mappings that do not count. */
  setAside: z.array(z.string()),
  /** These count as if the file had them. */
  mappings: z.array(mappingSchema),
  /** Each `value` counts while the file's own has the fingerprint `file`. */
  settings: z.array(settingSchema),
});

export type Differences = z.output<typeof differencesSchema>;

const NONE: Differences = { setAside: [], mappings: [], settings: [] };

/** The same for equal values, in whatever order their keys stand. It is stored, so it must never change. */
export function fingerprint(value: unknown): string {
  const sorted = (_: string, each: unknown): unknown =>
    typeof each === 'object' && each !== null && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each;
  return createHash('sha256')
    .update(JSON.stringify(value ?? null, sorted))
    .digest('hex')
    .slice(0, 16);
}

function except<T>(entries: readonly T[], fingerprints: readonly string[]): T[] {
  const unwanted = new Set(fingerprints);
  return unwanted.size === 0 ? [...entries] : entries.filter((entry) => !unwanted.has(fingerprint(entry)));
}

/** The file's presets that count, given what the state holds under OVERLAY_KEY. */
export function presetsUnder(stored: unknown, presets: readonly Preset[]): Preset[] {
  return except(presets, differencesSchema.safeParse(stored).data?.setAside ?? []);
}

export function tablesOf(config: Config): Tables {
  const carried = (name: TableName): Table =>
    Object.fromEntries(Object.keys(TABLES[name].shape).map((key) => [key, (config[name] as Table)[key]]));
  return Object.fromEntries(TABLE_NAMES.map((name) => [name, carried(name)])) as Tables;
}

/** What to lay over `file` for it to have these mappings and tables, and to lack the `unwanted` presets. */
export function differences(
  file: Config,
  mappings: readonly Mapping[],
  tables: Tables,
  unwanted: readonly Preset[],
): Differences {
  const own = tablesOf(file);
  return {
    setAside: [...unwanted, ...except(file.mappings, mappings.map(fingerprint))].map(fingerprint),
    mappings: except(mappings, file.mappings.map(fingerprint)),
    settings: TABLE_NAMES.flatMap((table) =>
      Object.entries(own[table])
        .map(([key, value]) => ({ table, key, file: fingerprint(value), value: tables[table][key] }))
        .filter(({ file, value }) => file !== fingerprint(value)),
    ),
  };
}

/** The configuration in force: the file's, with what the last restore laid over it. It is a Section of the state. */
export class Overlay {
  readonly key = OVERLAY_KEY;
  /** A backup holds the configuration in force, not its differences from one pedal's file. */
  readonly local = true;
  private laid = NONE;
  private readonly followers: ((config: Config) => void)[] = [];
  private readonly listeners = new Listeners();

  constructor(private given: Config) {}

  get file(): Config {
    return this.given;
  }

  get config(): Config {
    const { given: file, laid } = this;
    const mappings = except(file.mappings, laid.setAside);
    const config = {
      ...file,
      presets: except(file.presets, laid.setAside),
      mappings: [...except(laid.mappings, mappings.map(fingerprint)), ...mappings],
    };
    for (const { table, key, file: over, value } of laid.settings) {
      if (fingerprint((file[table] as Table)[key]) !== over) continue;
      Object.assign(config, { [table]: { ...config[table], [key]: value } });
    }
    return config;
  }

  /** A sentence on where the configuration in force differs from the file, if it does. */
  describe(): string | undefined {
    const { file, config } = this;
    const [own, inForce] = [tablesOf(file), tablesOf(config)];
    const parts = [
      file.presets.length !== config.presets.length && '[[preset]]',
      fingerprint(file.mappings) !== fingerprint(config.mappings) && '[[map]]',
      ...TABLE_NAMES.map((name) => fingerprint(own[name]) !== fingerprint(inForce[name]) && `[${name}]`),
    ].filter(Boolean);
    if (parts.length === 0) return undefined;
    return `A restored backup overrules the configuration file in ${parts.join(', ')}. An entry that you edit in the file counts again, and \`sallen restore --forget\` lets all of it count.`;
  }

  /** `follower` is given the configuration in force, at once and after each change. */
  follow(follower: (config: Config) => void): void {
    this.followers.push(follower);
    follower(this.config);
  }

  reload(file: Config): void {
    this.given = file;
    this.lay(this.laid);
  }

  lay(laid = NONE): void {
    this.laid = laid;
    const { config } = this;
    for (const follower of this.followers) follower(config);
    this.listeners.tell();
  }

  restore(value: unknown): void {
    const { data } = differencesSchema.safeParse(value);
    if (!data) throw new UsageError('It is not what a restore leaves');
    this.lay(data);
  }

  snapshot(): Differences | undefined {
    return Object.values(this.laid).some(({ length }) => length > 0) ? this.laid : undefined;
  }

  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }
}
