// test/slow/levels.test.ts measures its onset on real guitars.
import { expect, test } from 'vitest';
import { treblePeakDb } from '../../support/loudness.js';
import { channelOf, minus, noise, peakOf, play, RATE, signal, sine } from '../../support/signals.js';

const DRY = { mix: 0 };

test.each([80, 160, 250])('a ring at %i Hz that grows 12 dB past full scale makes no tick', (hz) => {
  const input = sine(hz, RATE / 4, 0.2).map((x, n) => x * Math.min(1, n / 100));
  const output = play(input, { values: { cutoff: hz, q: 20 } });
  expect(peakOf(output)).toBeGreaterThan(0.85);
  expect(treblePeakDb(output)).toBeLessThan(-65);
});

test.each([400, 500])('a ring at %i Hz that grows 2 dB past full scale makes no tick', (hz) => {
  const input = sine(hz, RATE / 4, 0.063).map((x, n) => x * Math.min(1, n / 100));
  expect(treblePeakDb(play(input, { values: { cutoff: hz, q: 20 } }))).toBeLessThan(-70);
});

test.each([31, 41, 110])('a steady %i Hz that is 6 dB too loud is held at −1 dBFS, undistorted', (hz) => {
  const input = sine(hz, RATE / 2, 2);
  const expected = input.map((x) => (x / 2) * 10 ** (-1 / 20));
  expect(peakOf(minus(play(input, { values: DRY }), expected).slice(RATE / 4))).toBeLessThan(0.001);
});

test.each([30, 250, 1000, 3000, 11_000])('a steady %i Hz just under −1 dBFS passes unchanged', (hz) => {
  const input = sine(hz, 5000, 0.89);
  expect(peakOf(minus(play(input, { values: DRY }), input))).toBe(0);
});

test.each([8000, 48_000, 192_000])('at %i Hz, what no forecast can see stays within full scale', (rate) => {
  const bursts = noise(3, 20_000, 1).map((x, n) => (n % 5000 < 4000 ? 0 : x * 10 ** (n / 4000)));
  const step = signal(2000, (n) => (n < 1000 ? 0 : 50));
  for (const input of [bursts, step]) {
    const output = play(input, { rate, values: DRY });
    expect(peakOf(output)).toBeLessThanOrEqual(1);
    expect(output.findIndex((x) => x !== 0)).toBe(input.findIndex((x) => x !== 0));
  }
});

test('a peak on one side turns both down alike', () => {
  const mono = sine(200, 4000, 3);
  const output = play(
    signal(8000, (n) => mono[n >> 1] * (n & 1 ? 1 : 0.125)),
    { inputChannels: 2, values: DRY },
  );
  expect(channelOf(output, 0).map((x) => 8 * x)).toEqual(channelOf(output, 1));
});
