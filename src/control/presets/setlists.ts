/** Set lists: the changes that can be made to them, and the way through one. Every refusal is a Failure. */

import { createHash } from 'node:crypto';
import { UsageError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { Edit, SetList, Shelf } from './library.js';
import { findPreset, keyOf, parseName, refuseClash, sameName } from './preset.js';

export const MAX_SET_LISTS = 200;
export const MAX_SONGS = 500;

/** The set list in use. `song` counts from 1, and is left out before the first. */
export interface Place {
  readonly name: string;
  readonly song?: number;
}

export function parseSetListName(given: string): string {
  return parseName('set list', given);
}

export function revisionOf({ songs }: SetList): string {
  return createHash('sha1').update(songs.join('\n')).digest('hex').slice(0, 12);
}

export function findSetList<List extends { name: string }>(setLists: readonly List[], name: string): List {
  const found = setLists.find((list) => sameName(list.name, name));
  if (found) return found;
  const names = setLists.map((list) => list.name);
  const hint = names.length > 0 ? suggest(name, names) : 'None has been saved.';
  throw new UsageError(`There is no set list ${JSON.stringify(name)}. ${hint}`);
}

/** Songs are presets, by name or number. One that is missing may stay in a list that has it already. */
export function saveSetList(shelf: Shelf, given: string, songs: readonly (string | number)[]): Edit {
  const { setLists, listed } = shelf;
  const name = parseSetListName(given);
  refuseClash(setLists, name);
  const at = setLists.findIndex((list) => sameName(list.name, name));
  if (at < 0 && setLists.length >= MAX_SET_LISTS) {
    throw new UsageError(`There are ${MAX_SET_LISTS} set lists already. Delete one first.`);
  }
  if (songs.length > MAX_SONGS) throw new UsageError(`A set list holds at most ${MAX_SONGS} songs.`);
  const names = new Map(listed.map((preset) => [keyOf(preset.name), preset.name]));
  const missing = (setLists[at]?.songs ?? []).filter((song) => !names.has(keyOf(song)));
  const nameOf = (song: string | number): string => {
    if (typeof song === 'string' && missing.includes(song)) return song;
    // A search for each of many songs would be slow, so only what may be a number takes one.
    const isName = typeof song === 'string' && /[^\d\s]/.test(song);
    return (isName ? names.get(keyOf(song)) : undefined) ?? findPreset(listed, song).name;
  };
  const list = { name, songs: songs.map(nameOf) };
  const changes = { setLists: at < 0 ? [...setLists, list] : setLists.with(at, list) };
  return { label: `saving the set list "${name}"`, guarded: true, changes };
}

export function renameSetList({ setLists }: Shelf, from: string, given: string): Edit {
  const [list, name] = [findSetList(setLists, from), parseSetListName(given)];
  if (setLists.some((other) => other !== list && sameName(other.name, name))) {
    throw new UsageError(`A set list is already called "${name}". Choose another name.`);
  }
  return {
    label: `renaming the set list "${list.name}"`,
    guarded: true,
    changes: { setLists: setLists.map((each) => (each === list ? { ...list, name } : each)) },
  };
}

export function removeSetList({ setLists }: Shelf, name: string): Edit {
  const list = findSetList(setLists, name);
  return {
    label: `deleting the set list "${list.name}"`,
    guarded: true,
    changes: { setLists: setLists.filter((each) => each !== list) },
  };
}

/** The first song that `fits`, from song `from` on in that direction, and round at the ends. */
export function seekSong(
  songs: readonly string[],
  from: number,
  direction: 1 | -1,
  fits: (name: string) => boolean,
): number | undefined {
  for (let count = 0; count < songs.length; count++) {
    const at = (from - 1 + direction * count + 2 * songs.length) % songs.length;
    if (fits(songs[at])) return at + 1;
  }
  return undefined;
}

/** For each entry of `before`, its index in `after`, or -1. As many as can keep their order do so. */
function align(before: readonly string[], after: readonly string[]): number[] {
  const common = Array.from({ length: before.length + 1 }, () => new Uint16Array(after.length + 1));
  for (let old = before.length - 1; old >= 0; old--) {
    const [row, below] = [common[old], common[old + 1]];
    for (let at = after.length - 1; at >= 0; at--)
      row[at] = before[old] === after[at] ? below[at + 1] + 1 : Math.max(below[at], row[at + 1]);
  }
  let at = 0;
  return before.map((name, old) => {
    while (at < after.length && after[at] !== name && common[old][at + 1] > common[old + 1][at]) at++;
    return after[at] === name ? at++ : -1;
  });
}

/** Where the player is after an edit of the list: at the same entry, or else at the last one before it. */
export function relocate(before: readonly string[], after: readonly string[], song = 0): number | undefined {
  if (before === after || song === 0) return song || undefined;
  const [old, next] = [before.map(keyOf), after.map(keyOf)];
  const places = align(old, next);
  const isNew = (at: number): boolean => !places.includes(at);
  if (places[song - 1] >= 0) return places[song - 1] + 1;
  const moved = next.findIndex((name, at) => name === old[song - 1] && isNew(at));
  if (moved >= 0) return moved + 1;
  // It was renamed, or another took its place.
  if (old.length === next.length && isNew(song - 1)) return song;
  return Math.max(...places.slice(0, song)) + 1 || undefined;
}
