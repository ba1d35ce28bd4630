/**
 * sallen never writes the configuration file, so a restore lays its differences over it. Each difference holds
 * for as long as that entry of the file stays as it was: whoever edits the file later gets what they wrote,
 * and the difference is gone for good.
 */

import { createHash } from 'node:crypto';
import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';
import { keysSchema, ledSchema } from '../../control/keys/settings.js';
import { hears } from '../../control/mapping/binding.js';
import type { Mapping } from '../../control/mapping/mapping.js';
import { mappingSchema } from '../../control/mapping/schema.js';
import { midiSchema } from '../../control/midi/settings.js';
import { oscSchema } from '../../control/osc/settings.js';
import { presetSchema } from '../../control/presets/file.js';
import { keyOf, type Preset } from '../../control/presets/preset.js';
import type { Config } from '../config/index.js';

export const OVERLAY_KEY = 'restored';

/** The tables that a backup carries. Ports, the network, the log and the state's folder belong to the host. */
export const TABLES = {
  midi: midiSchema,
  keys: keysSchema,
  led: ledSchema,
  osc: oscSchema.omit({ port: true }),
};

type TableValues = Record<string, unknown>;
type TableName = keyof typeof TABLES;
export type Tables = Record<TableName, TableValues>;

const TABLE_NAMES = Object.keys(TABLES) as TableName[];

const settingSchema = z
  .object({
    table: z.enum(TABLE_NAMES),
    key: z.string(),
    file: z.string(),
    written: z.boolean().optional(),
    value: z.unknown().optional(),
  })
  .refine(({ table, key, value }) => TABLES[table].safeParse({ [key]: value }).success);

const differencesSchema = z.object({
  /** The fingerprints of the file's presets and mappings that do not count. */
  setAside: z.array(z.string()),
  /** These count as if the file had them. */
  mappings: z.array(mappingSchema),
  presets: z.array(presetSchema).optional(),
  /** The fingerprints of the file's mappings, by which one that is edited later is told. */
  known: z.array(z.string()).optional(),
  /** Each `value` counts while the file's own has the fingerprint `file`, and is `written` there or not as it was. */
  settings: z.array(settingSchema),
});

export type Differences = z.output<typeof differencesSchema>;

const NONE: Differences = { setAside: [], mappings: [], settings: [] };

function countOf({ setAside, mappings, presets = [], settings }: Differences): number {
  return setAside.length + mappings.length + presets.length + settings.length;
}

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

/** An entry of the file that counts wins over a laid one of its name. */
function unlessInFile({ setAside, presets: laid = [] }: Differences, file: readonly Preset[]): Preset[] {
  const names = new Set(except(file, setAside).map(({ name }) => keyOf(name)));
  return laid.filter(({ name }) => !names.has(keyOf(name)));
}

/** The configured presets that count, given what the state holds under OVERLAY_KEY. */
export function presetsUnder(stored: unknown, file: readonly Preset[]): Preset[] {
  const laid = differencesSchema.safeParse(stored).data ?? NONE;
  return [...except(file, laid.setAside), ...unlessInFile(laid, file)];
}

export function tablesOf(config: Config): Tables {
  const carried = (name: TableName): TableValues =>
    Object.fromEntries(
      Object.keys(TABLES[name].shape).map((key) => [key, (config[name] as TableValues)[key]]),
    );
  return Object.fromEntries(TABLE_NAMES.map((name) => [name, carried(name)])) as Tables;
}

/** What to lay over `file` for it to have the mappings, tables and presets of `wanted`, and to lack the `unwanted` presets. */
export function differences(
  file: Config,
  { mappings, presets, ...tables }: Tables & Pick<Differences, 'mappings' | 'presets'>,
  unwanted: readonly Preset[],
): Differences {
  const own = tablesOf(file);
  return {
    setAside: [...unwanted, ...except(file.mappings, mappings.map(fingerprint))].map(fingerprint),
    mappings: except(mappings, file.mappings.map(fingerprint)),
    presets,
    settings: TABLE_NAMES.flatMap((table) =>
      Object.entries(own[table])
        .map(([key, value]) => ({ table, key, file: fingerprint(value), value: tables[table][key] }))
        .filter(({ file, value }) => file !== fingerprint(value)),
    ),
  };
}

/** Drops what an edit of the file has outdated, and notes how the file stands now. */
function settle(laid: Differences, file: Config): Differences {
  const own = file.mappings.map(fingerprint);
  const present = new Set([...own, ...file.presets.map(fingerprint)]);
  const edited = except(file.mappings, laid.known ?? own);
  const givesWay = (old: Mapping): boolean =>
    edited.some((each) => each.from === old.from && (hears(each, old) || hears(old, each)));
  const mappings = except(laid.mappings, own).filter((each) => !givesWay(each));
  const presets = unlessInFile(laid, file.presets);
  return {
    setAside: laid.setAside.filter((each) => present.has(each)),
    mappings,
    ...(presets.length > 0 && { presets }),
    ...(mappings.length > 0 && { known: own }),
    settings: laid.settings.flatMap((setting) => {
      const { table, key } = setting;
      const written = file.written.includes(`${table}.${key}`);
      const holds = fingerprint((file[table] as TableValues)[key]) === setting.file;
      return holds && written === (setting.written ?? written) ? { ...setting, written } : [];
    }),
  };
}

/** The configuration in force: the file's, with what the last restore laid over it. It is a Section of the state. */
export class Overlay {
  readonly key = OVERLAY_KEY;
  /** A backup holds the configuration in force, not its differences from one pedal's file. */
  readonly local = true;
  isOutdated = false;
  private laid = NONE;
  private readonly followers: ((config: Config) => void)[] = [];
  private readonly listeners = new Listeners();

  constructor(private given: Config) {}

  get file(): Config {
    return this.given;
  }

  get config(): Config {
    const { given: file, laid } = this;
    const config = {
      ...file,
      presets: [...except(file.presets, laid.setAside), ...(laid.presets ?? [])],
      mappings: [...laid.mappings, ...except(file.mappings, laid.setAside)],
    };
    for (const { table, key, value } of laid.settings)
      Object.assign(config, { [table]: { ...config[table], [key]: value } });
    return config;
  }

  /** A sentence on where the configuration in force differs from the file, if it does. */
  describe(): string | undefined {
    const { file, config } = this;
    const [own, inForce] = [tablesOf(file), tablesOf(config)];
    const parts = [
      fingerprint(file.presets) !== fingerprint(config.presets) && '[[preset]]',
      fingerprint(file.mappings) !== fingerprint(config.mappings) && '[[map]]',
      ...TABLE_NAMES.map((name) => fingerprint(own[name]) !== fingerprint(inForce[name]) && `[${name}]`),
    ].filter(Boolean);
    if (parts.length === 0) return undefined;
    return `A restored backup overrules the configuration file in ${parts.join(', ')}. An entry that you edit in the file counts again.`;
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
    this.laid = settle(laid, this.given);
    const { config } = this;
    for (const follower of this.followers) follower(config);
    this.listeners.tell();
  }

  restore(value: unknown): void {
    const { data } = differencesSchema.safeParse(value);
    if (!data) throw new UsageError('It is not what a restore leaves');
    this.lay(data);
    this.isOutdated = countOf(this.laid) < countOf(data);
  }

  snapshot(): Differences | undefined {
    return countOf(this.laid) > 0 ? this.laid : undefined;
  }

  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }
}
