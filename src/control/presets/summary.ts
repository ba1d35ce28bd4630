/** Gathers the presets' part of the status. The long lists are made once for each change, not for each asker. */

import type { PresetSummary } from '../pedal/status.js';
import type { Presets } from './index.js';
import type { Shelf } from './library.js';
import { mainKnobs } from './knobs.js';
import { summarise } from './preset.js';
import { revisionOf } from './setlists.js';
import type { GigStatus, SetListSummary, SweepStatus } from './status.js';
import { sweptBy } from './sweep.js';

interface Lists {
  presets: PresetSummary[];
  setlists: SetListSummary[];
}

const lists = new WeakMap<Shelf, Lists>();

/** The same objects until something in them changes. */
export function listStatus(presets: Presets): Lists {
  const { shelf } = presets;
  const made = lists.get(shelf) ?? {
    presets: shelf.listed.map(summarise),
    setlists: shelf.setLists.map((list) => ({
      name: list.name,
      revision: revisionOf(list),
      songs: list.songs.map((song) => {
        const preset = presets.named(song);
        return { name: preset?.name ?? song, number: preset?.number ?? null };
      }),
    })),
  };
  lists.set(shelf, made);
  return made;
}

/** A stored sweep may name a parameter of a later release, which a panel could not show. */
export function sweepStatus({ sound }: Presets): SweepStatus {
  const sweep = Object.fromEntries(sweptBy(sound.sweep).map(([{ name }, ends]) => [name, ends]));
  return { sweep, sweepMark: sound.marked ?? null };
}

export function gigStatus(presets: Presets): GigStatus {
  const { next, setList, place, song, history, current, sound } = presets;
  return {
    ...sweepStatus(presets),
    knobs: mainKnobs(current),
    overruled: sound.overruledIn(current),
    next: { number: next.number, name: next.name },
    setlist: setList
      ? { name: setList.name, song: place?.song ?? null, playing: song ?? null, songs: setList.songs.length }
      : null,
    undo: history.next('undo')?.label ?? null,
    redo: history.next('redo')?.label ?? null,
  };
}
