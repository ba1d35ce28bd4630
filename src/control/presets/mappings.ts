/** Keeps the mappings that recall a preset by its name working when the preset is renamed. */

import { RECALL, type Mapping } from '../mapping/mapping.js';
import { referenceTo, sameName } from './preset.js';

type Numbered = readonly { number: number }[];

/** `presets` tells names from numbers. */
function isByName(target: string | undefined, name: string, presets: Numbered): boolean {
  if (!target?.startsWith(RECALL)) return false;
  const wanted = target.slice(RECALL.length);
  if (/^\d+$/.test(wanted) && presets.some(({ number }) => number === Number(wanted))) return false;
  return sameName(wanted, name) || sameName(wanted, referenceTo(name));
}

/** Whether it would stop finding the preset of that name under another. */
export function recallsByName({ to, hold }: Mapping, name: string, presets: Numbered): boolean {
  return [to, hold].some((target) => isByName(target, name, presets));
}

export function followRename(
  mappings: readonly Mapping[],
  [from, to]: readonly [string, string],
  presets: Numbered,
): Mapping[] {
  const target = RECALL + referenceTo(to);
  const follow = (mapping: Mapping): Mapping => ({
    ...mapping,
    ...(isByName(mapping.to, from, presets) && { to: target }),
    ...(isByName(mapping.hold, from, presets) && { hold: target }),
  });
  return mappings.map((each) => (recallsByName(each, from, presets) ? follow(each) : each));
}
