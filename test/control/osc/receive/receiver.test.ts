import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { Failure } from '../../../../src/base/errors.js';
import { OscRefusal } from '../../../../src/control/osc/limits.js';
import { PARAMETERS } from '../../../../src/dsp/parameters/table.js';
import { startRig } from '../rig.js';
import { bundle, message, string, word } from '../wire.js';

const ADDRESSES = [
  '/sallen/cutoff',
  '/sallen/k',
  '/sallen/lfo/shape',
  '/sallen/q/norm',
  '/sallen/xy',
  '/sallen/note',
  '/sallen/preset',
  '/sallen/tap',
  '/sallen/*/{norm,depth}',
  '/?/fader[!2]',
  '/*/*',
  '/mapped',
  '/unknown',
];
const AWKWARD_WORDS = [0, 4, -1, -4, 0x7fc00000, 0x7f800000, 0x7fffffff, 0x80000000, 0x5b5d5b5d, 0x2a2a2a2a];

const address = fc.constantFrom(...ADDRESSES);
const anyWord = fc.oneof(fc.constantFrom(...AWKWARD_WORDS), fc.integer()).map(word);
const wellFormed = fc
  .tuple(address, fc.array(fc.oneof(fc.float(), fc.string(), fc.constant('1.2k')), { maxLength: 3 }))
  .map(([to, args]) => message(to, ...args));
const mistyped = fc
  .tuple(
    address,
    fc.string({ unit: fc.constantFrom(...'ifsbhtdScrmTFNI[]'), maxLength: 3 }),
    fc.array(anyWord),
  )
  .map(([to, tags, words]) => Buffer.concat([string(to), string(`,${tags}`), ...words]));
const { packet } = fc.letrec<{ packet: Buffer }>((tie) => ({
  packet: fc.oneof(
    { maxDepth: 3 },
    wellFormed,
    mistyped,
    fc.array(tie('packet'), { maxLength: 3 }).map((elements) => bundle('now', ...elements)),
  ),
}));

/** Overwrites words and single bytes, and may cut the end off. */
const mutated = fc
  .tuple(
    packet,
    fc.array(fc.tuple(fc.nat(), fc.oneof(anyWord, fc.uint8Array({ minLength: 1, maxLength: 1 }))), {
      maxLength: 2,
    }),
    fc.constantFrom(0, 0, 0, 0, 1, 4, 8),
  )
  .map(([original, edits, cut]) => {
    const bytes = Buffer.from(original);
    for (const [place, edit] of edits) bytes.set(edit, (place % (bytes.length / edit.length)) * edit.length);
    return bytes.subarray(0, bytes.length - cut);
  });

afterEach(() => void vi.useRealTimers());

it('meets mutated packets with no exception of its own, and keeps every parameter in range', async () => {
  const { osc, store } = await startRig({}, [{ from: '/mapped', to: 'level', travel: [5, -5] }]);
  const refuse = vi.spyOn(osc.hub.complaints, 'refuse');
  const sender = { host: '127.0.0.1', reply: () => true, enrol: () => undefined };
  let changes = 0;
  store.onChange(() => changes++);
  // Time passes only when told to, so that no packet waits behind the rate limit.
  vi.useFakeTimers();
  const property = fc.property(mutated, (bytes) => {
    osc.hub.receiver.receive(bytes, sender);
    vi.advanceTimersByTime(1000);
    const inRange = PARAMETERS.every(({ name, min, max, choices }) => {
      const value = store.get(name);
      return value >= min && value <= max && (!choices || Number.isInteger(value));
    });
    return inRange && store.note >= -1 && store.note <= 127;
  });
  fc.assert(property, { seed: 6, numRuns: 4000 });

  const surprises = refuse.mock.calls.filter(
    ([, error]) => !(error instanceof OscRefusal || error instanceof Failure),
  );
  expect(surprises).toEqual([]);
  expect(Math.min(changes, refuse.mock.calls.length)).toBeGreaterThan(100);
});
