import type { PresetSummary } from '../../control/pedal/status.js';

/** As the daemon compares names: "Auto Wah" and "auto-wah" are one. */
function keyOf(name: string): string {
  return name
    .trim()
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '-');
}

/** How to name a preset to the daemon, which would take digits alone for a number. */
export function referenceTo(name: string): string {
  return /^\d+$/.test(name) ? `"${name}"` : name;
}

export function findNamed<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const key = keyOf(name);
  return items.find((item) => keyOf(item.name) === key);
}

/** By number, or by any part of the name, with or without its accents. An exact match comes first. */
export function search(presets: readonly PresetSummary[], text: string): readonly PresetSummary[] {
  const plain = (name: string): string => keyOf(name).normalize('NFD').replace(/\p{M}/gu, '');
  const wanted = plain(text);
  if (wanted === '') return presets;
  const isExact = ({ name, number }: PresetSummary): boolean =>
    String(number) === wanted || plain(name) === wanted;
  return [
    ...presets.filter(isExact),
    ...presets.filter((each) => !isExact(each) && plain(each.name).includes(wanted)),
  ];
}
