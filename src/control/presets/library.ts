/** What the player has stored, and the changes that can be made to its presets. Every refusal is a Failure. */

import { Failure, UsageError } from '../../base/errors.js';
import type { Mapping } from '../mapping/mapping.js';
import { FACTORY_PRESETS } from './factory.js';
import { FIRST_USER_NUMBER, type PresetNumbers } from './list.js';
import {
  cutTo,
  keyOf,
  MAX_NAME_LENGTH,
  parsePresetName,
  refuseClash,
  sameName,
  type ListedPreset,
  type Preset,
} from './preset.js';

export const MAX_SAVED = 2000;

export interface SetList {
  readonly name: string;
  /** The names of presets. One may come twice, or be missing. */
  readonly songs: readonly string[];
}

/** It is never changed in place, so undo keeps old ones at little cost. */
export interface Library {
  readonly saved: readonly Preset[];
  readonly numbers: PresetNumbers;
  readonly setLists: readonly SetList[];
}

/** A library with the list that it gives. */
export interface Shelf extends Library {
  readonly configured: readonly Preset[];
  readonly listed: readonly ListedPreset[];
}

export interface Edit {
  /** As for a step of undo. */
  label: string;
  guarded?: boolean;
  changes: Partial<Library> & { mappings?: readonly Mapping[] };
  /** It becomes the current preset. */
  current?: string;
  /** Mappings that recall the preset by its name must follow. */
  renamed?: readonly [from: string, to: string];
}

function requireSaved({ name, source }: ListedPreset, done: string, remedy = ''): void {
  if (source === 'saved') return;
  const home = source === 'factory' ? 'is built in' : 'comes from the configuration file';
  throw new UsageError(`Only saved presets can be ${done}, and "${name}" ${home}.${remedy}`);
}

function freeName({ listed }: Shelf, given: string, own?: ListedPreset): string {
  const name = parsePresetName(given);
  const holder = listed.find((preset) => preset !== own && sameName(preset.name, name));
  if (holder)
    throw new UsageError(`Preset ${holder.number} is already called "${holder.name}". Choose another name.`);
  return name;
}

function append({ saved }: Shelf, preset: Preset): Preset[] {
  if (saved.length < MAX_SAVED) return [...saved, preset];
  throw new UsageError(`There are ${MAX_SAVED} saved presets already. Remove one, or save over it.`);
}

/** Whether a factory or configured preset has the name of this saved one. */
function hidesAnother({ configured }: Shelf, { name }: Preset): boolean {
  return [...FACTORY_PRESETS, ...configured].some((other) => sameName(other.name, name));
}

function without(numbers: PresetNumbers, name: string): PresetNumbers {
  const key = keyOf(name);
  return Object.fromEntries(Object.entries(numbers).filter(([each]) => each !== key));
}

/** Replaces a song in every set list, or takes it out. */
function replaceSong({ setLists }: Shelf, name: string, replacement: string[]): SetList[] {
  const key = keyOf(name);
  return setLists.map((list) => ({
    ...list,
    songs: list.songs.flatMap((song) => (keyOf(song) === key ? replacement : song)),
  }));
}

/** Without what belongs to its place in the list. */
export function contentOf({ name, description, values, sweep, knobs = [] }: Preset): Preset {
  return {
    name,
    ...(description !== undefined && { description }),
    values,
    ...(sweep && { sweep }),
    ...(knobs.length > 0 && { knobs }),
  };
}

export function savePreset(shelf: Shelf, preset: Preset): Edit {
  refuseClash(shelf.listed, preset.name);
  const at = shelf.saved.findIndex(({ name }) => sameName(name, preset.name));
  const saved =
    at < 0
      ? append(shelf, contentOf(preset))
      : shelf.saved.with(at, contentOf({ description: shelf.saved[at].description, ...preset }));
  return { label: `saving "${preset.name}"`, changes: { saved }, current: preset.name };
}

/** It frees its number and leaves the set lists, unless a preset that it hid comes back in its place. */
export function removePreset(shelf: Shelf, preset: ListedPreset): Edit {
  requireSaved(preset, 'removed');
  const { name } = preset;
  const saved = shelf.saved.filter((each) => !sameName(each.name, name));
  const freed = !hidesAnother(shelf, preset) && {
    numbers: without(shelf.numbers, name),
    setLists: replaceSong(shelf, name, []),
  };
  return { label: `deleting "${name}"`, changes: { saved, ...freed } };
}

/** With none, they are guessed again. */
export function chooseKnobs(shelf: Shelf, preset: ListedPreset, knobs: Preset['knobs']): Edit {
  requireSaved(preset, 'given other knobs', ' Save it as your own first.');
  const saved = shelf.saved.map((each) =>
    sameName(each.name, preset.name) ? contentOf({ ...each, knobs }) : each,
  );
  return { label: `choosing the knobs of "${preset.name}"`, changes: { saved } };
}

export function copyPreset(shelf: Shelf, preset: ListedPreset, to: string): Edit {
  const saved = append(shelf, { ...contentOf(preset), name: freeName(shelf, to) });
  return { label: `copying "${preset.name}"`, changes: { saved } };
}

/** "Verse", or else "Verse 2", "Verse 3" and so on. */
export function unusedName({ listed }: Shelf, wanted: string): string {
  const taken = new Set(listed.map(({ name }) => keyOf(name)));
  let name = wanted;
  for (let count = 2; taken.has(keyOf(name)); count++) {
    const start = cutTo(wanted, MAX_NAME_LENGTH - ` ${count}`.length);
    name = `${start.trimEnd()} ${count}`;
  }
  return name;
}

export function importPreset(shelf: Shelf, preset: Preset): Edit {
  return { label: `importing "${preset.name}"`, guarded: true, changes: { saved: append(shelf, preset) } };
}

function firstFreeNumber(numbers: PresetNumbers): number {
  const taken = new Set(Object.values(numbers));
  let number = FIRST_USER_NUMBER;
  while (taken.has(number)) number++;
  return number;
}

/** It keeps its number. A preset that it hid comes back at a free one. */
export function renamePreset(shelf: Shelf, preset: ListedPreset, given: string): Edit {
  requireSaved(preset, 'renamed', ' Copy it under the name that you want.');
  const [from, to] = [preset.name, freeName(shelf, given, preset)];
  const uncovered = hidesAnother(shelf, preset) && !sameName(from, to);
  if (uncovered) requireFreeToMove(shelf, preset);
  return {
    label: `renaming "${from}"`,
    guarded: true,
    changes: {
      saved: shelf.saved.map((each) => (sameName(each.name, from) ? { ...each, name: to } : each)),
      numbers: {
        ...without(shelf.numbers, from),
        ...(uncovered && { [keyOf(from)]: firstFreeNumber(shelf.numbers) }),
        [keyOf(to)]: preset.number,
      },
      setLists: replaceSong(shelf, from, [to]),
    },
    renamed: [from, to],
  };
}

function requireFreeToMove({ configured }: Shelf, preset: ListedPreset): void {
  if (!configured.some(({ name, number }) => number !== undefined && sameName(name, preset.name))) return;
  throw new Failure(
    `The configuration file gives number ${preset.number} to "${preset.name}". Change it there, or copy the preset.`,
  );
}

export function renumberPreset(shelf: Shelf, preset: ListedPreset, number: number, swap: boolean): Edit {
  const holder = shelf.listed.find((each) => each.number === number && each !== preset);
  if (holder && !swap) {
    throw new Failure(`Number ${number} belongs to "${holder.name}". Choose a free number, or swap the two.`);
  }
  for (const moved of holder ? [preset, holder] : [preset]) requireFreeToMove(shelf, moved);
  const numbers = {
    ...shelf.numbers,
    ...(holder && { [keyOf(holder.name)]: preset.number }),
    [keyOf(preset.name)]: number,
  };
  return { label: `renumbering "${preset.name}"`, guarded: true, changes: { numbers } };
}
