/** Which devices a name means. */

import { type Device, plain } from './devices.js';

/** As a part of a word, "M2" is in bcm2835, hw:1 in hw:10, and hw:USB in hw:USB_1. */
function contains(name: string, text: string): boolean {
  if (text.length > 2 && !/^(hw:.+|.*#\d+)$/.test(text)) return plain(name).includes(text);
  const words = (each: string): string => ` ${each.replace(/[^\p{L}\d_#]+/gu, ' ').trim()} `;
  return words(plain(name)).includes(words(text));
}

/**
 * The best match first. A whole id means that device alone, even while it is busy, or is unplugged and only among
 * the ids in `seen`. A monitor must be asked for as one, or an output's name would feed it to itself.
 */
export function namedLike(devices: Device[], wanted: string, seen: string[]): Device[] {
  const text = plain(wanted);
  const exact = devices.filter(({ id }) => plain(id) === text);
  const isId = exact.length > 0 || seen.some((id) => plain(id) === text);
  const offered = devices.filter(({ kind }) => kind !== 'monitor' || text.includes('monitor'));
  const tests: ((device: Device) => boolean)[] = isId
    ? [
        ({ id }) => id === wanted,
        (device) => exact.includes(device),
        // JACK has a name of its own for a card.
        ({ card }) => !!card && exact.some((each) => each.card === card),
      ]
    : [
        ({ name }) => name === wanted,
        ({ name }) => plain(name) === text,
        ({ name, kind }) => kind !== 'sink' && contains(name, text),
        ({ id, aliases }) => [id, ...aliases].some((alias) => contains(alias, text)),
      ];
  return tests.flatMap((test) => offered.filter(test));
}
