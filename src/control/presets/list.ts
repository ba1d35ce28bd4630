/** One list from the factory's, the configuration's and the saved presets, in which each keeps its number. */

import { FACTORY_PRESETS } from './factory.js';
import { keyOf, type ListedPreset, type Preset } from './preset.js';

/** The number that each name was given, by `keyOf` the name. It may hold names that have no preset at present. */
export type PresetNumbers = Readonly<Record<string, number>>;

export interface PresetSources {
  configured: readonly Preset[];
  saved?: readonly Preset[];
  numbers?: PresetNumbers;
  factory?: readonly Preset[];
}

export interface PresetList {
  /** In the order of their numbers. */
  presets: ListedPreset[];
  /** What to store, and to give as `numbers` next time. */
  numbers: PresetNumbers;
  /** A sentence for each preset that lost its number to a `number =` in the configuration. */
  warnings: string[];
}

/**
 * Users' presets that have no stored number count up from here, configured before saved. That is how state
 * version 1 numbered them, and how a pedal with no state file still does, so it must never change.
 */
export const FIRST_USER_NUMBER = 9;
/** Where the factory presets after the first eight begin. Each gives way to a user's preset that is there. */
const LATER_FACTORY_NUMBER = 101;

/** Hands out each number once, and one to each name. */
class Numbering {
  readonly byKey = new Map<string, number>();
  readonly holders = new Map<number, string>();

  give(key: string, number: number | undefined): void {
    if (number === undefined || this.byKey.has(key) || this.holders.has(number)) return;
    this.byKey.set(key, number);
    this.holders.set(number, key);
  }

  giveFirstFree(key: string, from: number, reserved: ReadonlyMap<number, string>): void {
    for (let number = from; !this.byKey.has(key); number++) if (!reserved.has(number)) this.give(key, number);
  }
}

/** A preset that reuses a name hides that one, and takes its number: saved over configured over factory. */
export function listPresets(sources: PresetSources): PresetList {
  const { configured, saved = [], factory = FACTORY_PRESETS } = sources;
  const stored = new Map(Object.entries(sources.numbers ?? {}));
  const byKey = new Map<string, Preset & Pick<ListedPreset, 'source'>>();
  const layers = [
    ['factory', factory],
    ['config', configured],
    ['saved', saved],
  ] as const;
  for (const [source, presets] of layers) {
    for (const preset of presets) byKey.set(keyOf(preset.name), { ...preset, source });
  }

  const numbering = new Numbering();
  const first = factory.filter(({ number = Infinity }) => number < FIRST_USER_NUMBER);
  const usual = new Map([...first.map(({ name, number }) => [keyOf(name), number] as const), ...stored]);
  for (const { name, number } of configured) numbering.give(keyOf(name), number);
  const chosen = new Map(numbering.holders);
  for (const key of byKey.keys()) numbering.give(key, usual.get(key));

  // A preset that is out of the configuration for a while finds its number again. But a new name there takes
  // such a number first, since it is most likely the same preset renamed.
  const absent = [...stored].filter(([key, number]) => !byKey.has(key) && !numbering.holders.has(number));
  const reserved = new Map(absent.map(([key, number]) => [number, key]));
  for (const key of configured.map(({ name }) => keyOf(name))) {
    for (const number of reserved.keys()) numbering.give(key, number);
    numbering.giveFirstFree(key, FIRST_USER_NUMBER, reserved);
  }
  for (const { name } of saved) numbering.giveFirstFree(keyOf(name), FIRST_USER_NUMBER, reserved);
  for (const { name, number = 0 } of factory) if (!reserved.has(number)) numbering.give(keyOf(name), number);
  for (const { name } of factory) numbering.giveFirstFree(keyOf(name), LATER_FACTORY_NUMBER, reserved);

  const numbers = new Map([
    ...absent.filter(([, number]) => !numbering.holders.has(number)),
    ...numbering.byKey,
  ]);
  const warnings: string[] = [];
  const presets = [...numbering.byKey].map(([key, number]): ListedPreset => {
    const preset = { ...(byKey.get(key) as ListedPreset), number };
    const before = usual.get(key) ?? number;
    if (before === number || chosen.has(number) || !chosen.has(before)) return preset;
    warnings.push(
      `The configuration gives number ${before} to another preset, so "${preset.name}" has moved to ${number}.`,
    );
    // A factory preset goes back once its number is free again.
    if (preset.source === 'factory') numbers.set(key, before);
    return preset;
  });
  return {
    presets: presets.sort((a, b) => a.number - b.number),
    numbers: Object.fromEntries(numbers),
    warnings,
  };
}
