import { describe, expect, test } from 'vitest';
import { responseAt } from '../../../src/dsp/response.js';
import { INITIAL_VALUES } from '../../../src/dsp/parameters/table.js';
import {
  dB,
  guitar,
  minus,
  peakOf,
  play,
  type Playing,
  RATE,
  sine,
  type Slots,
} from '../../support/signals.js';
import { clickOf, partial } from './measures.js';

/** Too quiet for the diodes. */
const PEAK = 1e-4;

function gainDb(hz: number, values: Slots) {
  return dB(partial(play(sine(hz, RATE / 4, PEAK), { values }).subarray(-RATE / 10), hz).size / PEAK);
}

describe.each([0, 1e-6])('four poles, with drive at %f,', (drive) => {
  const four = (hz: number, values: Slots) => gainDb(hz, { ...values, drive, poles: 1 });
  const two = (hz: number, values: Slots) => gainDb(hz, { ...values, drive });

  test('fall by 24 dB an octave', () => {
    expect(four(1000, { cutoff: 100 }) - four(2000, { cutoff: 100 })).toBeCloseTo(24.3, 0);
    expect(four(200, { cutoff: 2000, mode: 1 }) - four(100, { cutoff: 2000, mode: 1 })).toBeCloseTo(24.2, 0);
  });

  test('have unity gain in the pass band', () => {
    expect(four(30, { q: 10 })).toBeCloseTo(0, 1);
    expect(four(12_000, { q: 10, cutoff: 300, mode: 1 })).toBeCloseTo(0, 1);
  });

  test.each([0.5, 2, 8])('have a gain of q at the cutoff, for q = %f', (q) => {
    // The diodes leak a little, and take 0.3 dB off a q of 8.
    for (const mode of [0, 1])
      expect(Math.abs(four(1000, { q, mode }) - dB(q))).toBeLessThan(drive ? 0.4 : 0.001);
  });

  test.each([0, 1, 8])('make a band of %i as high as two poles do, and half as wide', (band) => {
    for (const hz of [300, 800, 950, 1100, 3000]) {
      expect(four(hz, { mode: 0.5, band, q: 2 })).toBeCloseTo(two(hz, { mode: 0.5, band, q: 4 }), 0);
    }
  });
});

test('in every mode the highest gain is within 2 dB of that of two poles', () => {
  const highest = (values: Slots) => {
    const gains = Array.from({ length: 401 }, (_, n) =>
      responseAt({ ...INITIAL_VALUES, ...values }, 1000 * 2 ** (((n - 200) / 120) ** 3), RATE),
    );
    return dB(Math.max(...gains));
  };
  const differences = [0, 0.1, 0.25, 0.4, 0.48, 0.5, 0.8, 1].flatMap((mode) =>
    [0.5, 1, 2, 5, 40].flatMap((q) =>
      [0, 4, 16].map((band) => highest({ mode, q, band, poles: 1 }) - highest({ mode, q, band })),
    ),
  );
  expect(peakOf(differences)).toBeLessThan(2);
});

test.each<Slots>([
  { poles: 1 },
  { poles: 1, cutoff: 3000, q: 7, mode: 0.3, band: 9, mix: 0.6, level: -4 },
  { poles: 1, mode: 0.6, regen: 0.3 },
])('the curve that the panel draws is the gain that is heard, with %o', (values) => {
  for (const hz of [100, 900, 1000, 2500, 3600]) {
    const drawn = dB(responseAt({ ...INITIAL_VALUES, ...values }, hz, RATE));
    expect(Math.abs(drawn - gainDb(hz, values))).toBeLessThan(values.regen ? 0.2 : 0.001);
  }
});

test.each<Slots>([
  { cutoff: 150 },
  { cutoff: 300, mode: 1, q: 10 },
  { cutoff: 220, mode: 0.5, band: 8 },
  { cutoff: 150, smoothing: 1 },
  { cutoff: 150, drive: 12 },
])('switching poles leaves no click above −60 dB, with %o', (values) => {
  for (const poles of [0, 1]) {
    const moves: Playing['moves'] = [[9660, { poles: 1 - poles }]];
    const output = play(sine(200, 14_000, 0.02), { values: { ...values, poles }, moves }).subarray(9500);
    expect(dB(clickOf(output) / peakOf(output))).toBeLessThan(-60);
  }
});

test.each<Slots>([{ mode: 0 }, { mode: 1 }, { q: 1 }])(
  'a sharp band that rings does not burst out on the way to %o',
  (move) => {
    const values = { poles: 1, mode: 0.5, band: 16, q: 20, cutoff: 400 };
    const input = sine(400, RATE / 2, 0.002);
    const steady = [values, { ...values, ...move }].map((each) => peakOf(play(input, { values: each })));
    const output = play(input, { values, moves: [[RATE / 4, move]] });
    // Two poles rise as much: their ring outlasts the glide of the taps.
    const two = play(input, { values: { ...values, poles: 0 }, moves: [[RATE / 4, move]] });
    expect(dB(peakOf(output) / Math.max(...steady, peakOf(two)))).toBeLessThan(3);
  },
);

test('back at two poles, the output is that of the linear filter again', () => {
  const input = guitar(RATE / 2);
  const moves: Playing['moves'] = [
    [1000, { poles: 1 }],
    [4000, { poles: 0 }],
  ];
  const difference = minus(play(input, { moves }), play(input));
  expect(peakOf(difference.slice(3000, 4000))).toBeGreaterThan(0.01);
  expect(peakOf(difference.slice(-4000))).toBe(0);
});
