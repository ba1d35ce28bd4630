/** A request can say what the player saw. If a footswitch or another phone has changed that since, nothing is done. */

import { Failure, UsageError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { Presets } from './index.js';
import { sameName } from './preset.js';
import { revisionOf } from './setlists.js';

/** For each: what is so now, given the `name` in the request, and what to say if the player saw something else. */
const EXPECTATIONS = {
  sound: {
    now: ({ sound }) => sound.id,
    refusal: 'Another sound has been recalled meanwhile, so nothing was changed.',
  },
  revision: {
    now: ({ shelf }, name) => shelf.setLists.filter((list) => sameName(list.name, name)).map(revisionOf)[0],
    refusal: 'The set list has been changed elsewhere meanwhile, so it was left as it is. Look at it again.',
  },
  replaces: {
    now: (presets, name) => presets.named(name)?.name,
    refusal: 'A preset of that name has been saved or deleted meanwhile, so nothing was saved. Try again.',
  },
  undo: {
    now: ({ history }) => history.next('undo')?.label,
    refusal: 'Something else has been changed meanwhile, so nothing was undone.',
  },
  redo: {
    now: ({ history }) => history.next('redo')?.label,
    refusal: 'Something else has been changed meanwhile, so nothing was redone.',
  },
} satisfies Record<string, { now(presets: Presets, name: string): unknown; refusal: string }>;

const KEYS = Object.keys(EXPECTATIONS) as (keyof typeof EXPECTATIONS)[];

/** Takes the fields of a request. Throws a Failure, or a UsageError. */
export function checkExpected(presets: Presets, { expect = {}, name }: Record<string, unknown>): void {
  if (typeof expect !== 'object' || expect === null || Array.isArray(expect))
    throw new UsageError('"expect" must be an object, such as {"sound": 12}.');
  for (const [key, seen] of Object.entries(expect)) {
    const what = KEYS.find((each) => each === key);
    if (!what) throw new UsageError(`"expect" has no field ${JSON.stringify(key)}. ${suggest(key, KEYS)}`);
    if ((EXPECTATIONS[what].now(presets, String(name)) ?? null) !== seen)
      throw new Failure(EXPECTATIONS[what].refusal);
  }
}
