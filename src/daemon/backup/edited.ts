/** A backup is text, and people edit it. */

import { followRename } from '../../control/presets/mappings.js';
import { FACTORY_PRESETS } from '../../control/presets/factory.js';
import { keyOf, sameName } from '../../control/presets/preset.js';
import type { Pedal } from '../../control/pedal/index.js';
import { listMappings } from '../../control/mapping/edit.js';
import type { Backup } from './format.js';

const MAX_NOTES = 10;

/**
 * One name with no number beside one number with no preset is a renaming, which its songs and mappings follow.
 * Any other preset with no number takes a free one. Changes `backup`, and returns sentences for the user.
 */
export function mendNames(backup: Backup): string[] {
  const { numbers, configuration } = backup;
  const own = [...backup.presets, ...configuration.presets].map(({ name }) => name);
  const keys = new Set([...own, ...FACTORY_PRESETS.map(({ name }) => name)].map(keyOf));
  const unnumbered = own.filter((name) => !Object.hasOwn(numbers, keyOf(name)));
  const orphans = Object.keys(numbers).filter((key) => !keys.has(key));
  backup.numbers = Object.fromEntries(Object.entries(numbers).filter(([key]) => keys.has(key)));
  if (unnumbered.length !== 1 || orphans.length !== 1)
    return few(unnumbered.map((name) => `"${name}" has no number in the backup, and takes a free one.`));

  const [from, to] = [orphans[0], unnumbered[0]];
  const follow = (name: string): string => (sameName(name, from) ? to : name);
  backup.numbers = { ...backup.numbers, [keyOf(to)]: numbers[from] };
  backup.preset &&= follow(backup.preset);
  for (const list of backup.setlists) list.songs = list.songs.map(follow);
  for (const part of [backup, configuration])
    part.mappings = followRename(
      part.mappings,
      [from, to],
      Object.values(numbers).map((number) => ({ number })),
    );
  return [`"${to}" is taken for a new name of "${from}", and has its number, its songs and its mappings.`];
}

/** A sentence for each song and mapping that names a preset which the pedal lacks. */
export function looseEnds({ presets, mapper }: Pedal): string[] {
  const songs = presets.shelf.setLists.flatMap(({ name, songs }) =>
    [...new Set(songs)]
      .filter((song) => !presets.named(song))
      .map((song) => `There is no preset "${song}", so the set list "${name}" skips that song.`),
  );
  const mappings = listMappings(mapper).flatMap(({ from, missing }) =>
    missing === undefined ? [] : `There is no preset "${missing}", so ${from} cannot recall it.`,
  );
  return [...few(songs), ...few(mappings)];
}

function few(notes: string[]): string[] {
  return notes.length > MAX_NOTES
    ? [...notes.slice(0, MAX_NOTES), `There are ${notes.length - MAX_NOTES} more such.`]
    : notes;
}
