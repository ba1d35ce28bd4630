/** The status for a slow link. What is long is left out, and fetched by whoever needs it when it has changed. */

import { createHash } from 'node:crypto';
import { inBrief } from '../../dsp/parameters/table.js';
import type { LeanStatus, Status } from '../pedal/status.js';

/** An eighth of a second at 30 kB/s. */
const LONG_CHARACTERS = 4096;
/** These grow with the library. The first two stay the same objects until they change. */
const LISTS = ['presets', 'setlists', 'mappings'];

function remembering<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>();
  return (key) => made.get(key) ?? (made.set(key, make(key)).get(key) as Value);
}

const outline = remembering((lists: Status['setlists']): LeanStatus['setlists'] =>
  lists.map(({ name, revision, songs }) => ({ name, revision, songs: songs.length })),
);

export function leanStatus(status: Status): LeanStatus {
  return { ...status, setlists: outline(status.setlists) };
}

const whole = remembering((list: object) => JSON.stringify(list));

const markIfLong = remembering((list: object) => {
  const json = whole(list);
  if (json.length < LONG_CHARACTERS) return json;
  return JSON.stringify({ long: createHash('sha1').update(json).digest('base64url') });
});

export type Encoded = [field: string, json: string][];

/** With `lean`, a long list gives way to a mark that changes when it does, and the parameters are in brief. */
export function encode(status: object, lean: boolean): Encoded {
  return Object.entries(status).map(([field, value]: [string, object]) => [
    field,
    LISTS.includes(field)
      ? (lean ? markIfLong : whole)(value)
      : JSON.stringify(lean && field === 'parameters' ? inBrief(value) : value),
  ]);
}
