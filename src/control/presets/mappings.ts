/** Keeps the mappings that recall a preset by its name working when the preset is renamed. */

import type { Mapping } from '../mapping/mapping.js';
import { referenceTo, sameName, type ListedPreset } from './preset.js';

const RECALL = 'preset:';

/** Whether it would stop finding a preset of that name under another. `presets` tells names from numbers. */
export function recallsByName({ to }: Mapping, name: string, presets: readonly ListedPreset[]): boolean {
  if (!to.startsWith(RECALL)) return false;
  const wanted = to.slice(RECALL.length);
  if (/^\d+$/.test(wanted) && presets.some(({ number }) => number === Number(wanted))) return false;
  return sameName(wanted, name) || sameName(wanted, referenceTo(name));
}

export function followRename(
  mappings: readonly Mapping[],
  [from, to]: readonly [string, string],
  presets: readonly ListedPreset[],
): Mapping[] {
  return mappings.map((mapping) =>
    recallsByName(mapping, from, presets) ? { ...mapping, to: RECALL + referenceTo(to) } : mapping,
  );
}
