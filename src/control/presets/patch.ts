/** The entries in which two versions of what is stored differ. They go by name, so other entries may change meanwhile. */

import { isDeepStrictEqual } from 'node:util';
import { placeOf, type Mapping } from '../mapping/mapping.js';
import type { SetList } from './library.js';
import { keyOf, type Preset } from './preset.js';

export interface Stock {
  saved: readonly Preset[];
  numbers: readonly (readonly [key: string, number: number])[];
  setLists: readonly SetList[];
  mappings: readonly Mapping[];
}

type StockEntry = Stock[keyof Stock][number];

/** The entries that have these ids give way to those given, each at its index. */
interface Patch<T> {
  ids: readonly string[];
  entries: readonly (readonly [at: number, entry: T])[];
}

export type Patches = { [Part in keyof Stock]?: Patch<Stock[Part][number]> };

const PARTS = ['saved', 'numbers', 'setLists', 'mappings'] as const;

function idOf(entry: StockEntry): string {
  if ('from' in entry) return [...Object.values(placeOf(entry)), entry.to].join();
  return 'name' in entry ? keyOf(entry.name) : entry[0];
}

function byId(entries: readonly StockEntry[]): Map<string, StockEntry[]> {
  const groups = new Map<string, StockEntry[]>();
  for (const entry of entries) groups.set(idOf(entry), [...(groups.get(idOf(entry)) ?? []), entry]);
  return groups;
}

/** What turns `from` into `to`. */
export function patchesBetween(from: Stock, to: Stock): Patches {
  const patches = PARTS.flatMap((part) => {
    if (from[part] === to[part]) return [];
    const [old, next] = [byId(from[part]), byId(to[part])];
    const all = [...old.keys(), ...next.keys()];
    const ids = new Set(all.filter((id) => !isDeepStrictEqual(old.get(id), next.get(id))));
    const entries = [...to[part].entries()].filter(([, entry]) => ids.has(idOf(entry)));
    return ids.size > 0 ? [[part, { ids: [...ids], entries }] as const] : [];
  });
  return Object.fromEntries(patches);
}

/** The parts that the patches change. */
export function patched(stock: Stock, patches: Patches): Partial<Stock> {
  const parts = PARTS.flatMap((part) => {
    const patch = patches[part];
    if (!patch) return [];
    const ids = new Set([...patch.ids, ...patch.entries.map(([, entry]) => idOf(entry))]);
    const list = (stock[part] as readonly StockEntry[]).filter((entry) => !ids.has(idOf(entry)));
    for (const [at, entry] of patch.entries) list.splice(at, 0, entry);
    return [[part, list] as const];
  });
  return Object.fromEntries(parts);
}
