/** Set lists and the next song over OSC. The actions `preset.next`, `preset.previous` and `undo` have their own. */

import { addressOf } from '../osc/space/addresses.js';
import { LIMITS, OscRefusal } from '../osc/limits.js';
import { label, numberAt, type Method } from '../osc/space/method.js';
import type { Presets } from './index.js';
import { MAX_SONGS } from './setlists.js';

export function setListMethods(presets: Presets): Method[] {
  const name = (): string => presets.place?.name ?? '';
  const song = (): number => presets.place?.song ?? 0;
  const place = ({ setList } = presets): string => (setList ? `${song()}/${setList.songs.length}` : '');
  return [
    {
      address: addressOf('setlist'),
      description: 'The set list that next and previous follow, by name. Empty for none',
      slots: [{ type: 's', choices: () => ['', ...presets.shelf.setLists.map((list) => list.name)] }],
      onRequest: true,
      read: () => [name()],
      write([wanted]) {
        if (typeof wanted !== 'string' || wanted.length > LIMITS.textLength) {
          throw new OscRefusal("argument 1 must be a set list's name");
        }
        presets.use(wanted === '' ? undefined : wanted);
        return wanted === '' ? 'no set list' : `set list ${name()}`;
      },
    },
    {
      address: addressOf('setlist', 'song'),
      description: 'Recalls a song of the set list in use, counted from 1. It reads 0 before the first',
      slots: [{ type: 'i', range: { min: 0, max: MAX_SONGS } }],
      onRequest: true,
      read: () => [song()],
      write(args) {
        const wanted = Math.round(numberAt(args, 0));
        // 0 is the release of a button that sent the number.
        if (wanted === 0) return undefined;
        if (!presets.place) throw new OscRefusal('no set list is in use');
        presets.use(name(), wanted);
        return `preset ${presets.current?.name}`;
      },
    },
    label(addressOf('setlist', 'text'), 'The name of the set list in use', name),
    label(addressOf('setlist', 'song', 'text'), 'The place in the set list, such as 3/12', place),
    label(
      addressOf('preset', 'next', 'text'),
      'The name of the preset that next recalls',
      () => presets.next.name,
    ),
  ];
}
