import { expect, test } from 'vitest';
import {
  type Attempt,
  type OpenFault,
  firstTuning,
  nextAttempt,
  stepUp,
  type Tuning,
  USUAL,
} from '../../../../src/daemon/audio/device/tuning.js';
import type { AudioSettings } from '../../../../src/daemon/audio/settings.js';
import { XrunWatch } from '../../../../src/daemon/audio/xrun-watch.js';

const brief = ({ frames, periods, plug }: Tuning) => `${frames}x${periods}${plug ? ' plug' : ''}`;

/** Everything that is tried on a card which always fails in the same way. */
function tried(kind: OpenFault['kind'], settings: AudioSettings = {}) {
  const rates = settings.rate ? [settings.rate] : [48_000, 44_100];
  const first = { ...firstTuning(settings), rate: rates[0] };
  const attempts: Attempt[] = [];
  for (
    let next: Attempt | undefined = first;
    next;
    next = nextAttempt(next, { kind, message: '' }, { settings, first, rates })
  )
    attempts.push(next);
  return attempts;
}

test('a silent card gets more periods, then longer ones, then the same through the plug layer', () => {
  const steps = ['128x2', '128x3', '256x3', '512x3', '1024x3'];
  expect(tried('silent').map(brief)).toEqual([...steps, ...steps.map((step) => `${step} plug`)]);
});

test('a format that is refused goes straight to the plug layer, and a busy card is not tried again', () => {
  expect(tried('format').map(brief)).toEqual(['128x2', '128x2 plug']);
  expect(tried('busy')).toHaveLength(1);
});

test('what the user fixed is never changed', () => {
  expect(tried('silent', { frames: 64 }).map(brief)).toEqual(['64x2', '64x2 plug']);
  expect(new Set(tried('silent', { periods: 4 }).map(({ periods }) => periods))).toEqual(new Set([4]));
  expect(tried('rate', { rate: 96_000 })).toEqual([{ ...USUAL, rate: 96_000 }]);
  expect(firstTuning({ frames: 64 }, { frames: 512, periods: 3, plug: true })).toEqual({
    frames: 64,
    periods: 2,
    plug: true,
  });
});

test("the card's own rates come before resampling", () => {
  expect(
    tried('rate')
      .slice(0, 3)
      .map(({ rate, plug }) => [rate, plug]),
  ).toEqual([
    [48_000, false],
    [44_100, false],
    [48_000, true],
  ]);
});

test.each([
  [true, USUAL, ['128x3', '256x2', '256x3', '512x2', '512x3']],
  [true, { frames: 480, periods: 2, plug: true }, ['480x3 plug']],
  [false, USUAL, ['256x2', '512x2']],
])('after xruns (ALSA: %s) it steps from %o through %o, and no further', (isAlsa, from, steps) => {
  const taken = [];
  for (let next = stepUp(from, isAlsa); next; next = stepUp(next, isAlsa)) taken.push(brief(next));
  expect(taken).toEqual(steps);
});

test('xruns last if they come every few seconds, but not in one stall or once in a while', () => {
  const lastsAfter = (xrunsAt: (second: number) => number) => {
    const watch = new XrunWatch(0);
    let xruns = 0;
    return Array.from({ length: 600 }, (_, second) => watch.note((xruns += xrunsAt(second)))).indexOf(true);
  };
  expect(lastsAfter(() => 1)).toBe(4);
  expect(lastsAfter((second) => Number(second % 5 === 0))).toBe(20);
  expect(lastsAfter((second) => (second < 3 ? 400 : 0))).toBe(-1);
  expect(lastsAfter((second) => Number(second % 10 === 0))).toBe(-1);
});
