import { UsageError } from '../../../base/errors.js';
import { parseQuantity, type Quantity } from '../../../base/quantity.js';
import type { Presets } from '../../presets/index.js';
import { MAX_NAME_LENGTH } from '../../presets/preset.js';
import { findSetList, MAX_SONGS, removeSetList, renameSetList, saveSetList } from '../../presets/setlists.js';
import { gigStatus, listStatus } from '../../presets/summary.js';
import type { Fields } from '../reply.js';
import { optional, scalar, type Route, type Routes } from './route.js';

const SONG: Quantity = { name: 'song', unit: '', min: 1, max: MAX_SONGS, whole: true };

function nameIn(fields: Fields): string {
  return String(scalar(fields, 'name'));
}

function songsIn({ songs }: Fields): (string | number)[] {
  const isSong = (song: unknown): song is string | number => ['string', 'number'].includes(typeof song);
  if (Array.isArray(songs) && songs.every(isSong)) return songs;
  throw new UsageError('"songs" must be a list of presets by name or number, such as ["Intro", 12].');
}

function answering(act: (presets: Presets, fields: Fields) => void): Route['answer'] {
  return ({ pedal: { presets } }, { fields, query }) => {
    act(presets, fields);
    const { setlist, next } = gigStatus(presets);
    if (query.has('lean')) return { setlist, next };
    return { setlist, setlists: listStatus(presets).setlists, next };
  };
}

export const SET_LIST_ROUTES: Routes = {
  'POST /api/setlists/show': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => findSetList(listStatus(pedal.presets).setlists, nameIn(fields)),
  },
  'POST /api/setlists/save': {
    takes: ['name', 'songs'],
    // A character takes six bytes at most, as an escape.
    maxBytes: 8 * MAX_NAME_LENGTH * MAX_SONGS,
    guarded: true,
    answer: answering((presets, fields) =>
      presets.apply(saveSetList(presets.shelf, nameIn(fields), songsIn(fields))),
    ),
  },
  'POST /api/setlists/rename': {
    takes: ['name', 'to'],
    guarded: true,
    answer: answering((presets, fields) =>
      presets.apply(renameSetList(presets.shelf, nameIn(fields), String(scalar(fields, 'to')))),
    ),
  },
  'POST /api/setlists/delete': {
    takes: ['name'],
    guarded: true,
    answer: answering((presets, fields) => presets.apply(removeSetList(presets.shelf, nameIn(fields)))),
  },
  'POST /api/setlists/use': {
    takes: ['name', 'song'],
    answer: answering((presets, fields) => {
      const song = optional(fields, 'song', (text) => parseQuantity(SONG, text));
      presets.use(fields.name === null ? undefined : nameIn(fields), song);
    }),
  },
};
