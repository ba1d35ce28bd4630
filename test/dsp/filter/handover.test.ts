import { describe, expect, test } from 'vitest';
import { Processor } from '../../../src/dsp/load.js';
import { READING } from '../../../src/dsp/parameters/readings.js';
import { createTargets } from '../../../src/dsp/parameters/targets.js';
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
import { clickOf } from './measures.js';

const STEP = 9660;
const TONE = sine(200, 24_000, 0.02);

test('with drive and regen at 0, trim leaves the linear filter as it is', () => {
  const input = guitar(4000);
  expect(play(input, { values: { trim: 24 } })).toEqual(play(input));
});

test('once drive and regen are back at 0, the output is that of the linear filter again', () => {
  const input = guitar(RATE / 2);
  const values = { mix: 0.7, mode: 0.2 };
  const moves: Playing['moves'] = [
    [1000, { drive: 30, regen: 1 }],
    [5000, { drive: 0, regen: 0 }],
  ];
  const difference = minus(play(input, { values, moves }), play(input, { values }));
  expect(peakOf(difference.slice(0, 1000))).toBe(0);
  expect(peakOf(difference.slice(4000, 5000))).toBeGreaterThan(0.1);
  expect(peakOf(difference.slice(-6000))).toBeLessThan(1e-8);
});

test('the stated delay comes and goes with the driven circuit', () => {
  const processor = new Processor({ rate: RATE, inputChannels: 1, outputChannels: 1 });
  processor.reset(createTargets());
  const delays = [{}, { drive: 1 }, { poles: 1 }, { regen: 0.1 }].map((values) => {
    processor.setTargets(createTargets(values));
    processor.process(TONE, TONE.slice(), 6000);
    return processor.readings[READING.delayFrames];
  });
  expect(delays).toEqual([0, 4, 0, 4]);
});

describe.each<Slots>([{}, { mode: 1, cutoff: 100 }, { mix: 0.5, q: 20 }, { poles: 1, trim: 6 }])(
  'with %o',
  (values) => {
    const click = (from: Slots, moves: Playing['moves']) =>
      dB(clickOf(play(TONE, { values: { ...values, ...from }, moves }).subarray(STEP - 100)) / 0.02);

    test.each<Slots>([{ drive: 0.1 }, { drive: 18 }, { regen: 0.2 }])(
      'a step to %o and back leaves no click above −60 dB',
      (up) => {
        expect(click({}, [[STEP, up]])).toBeLessThan(-60);
        expect(click(up, [[STEP, { drive: 0, regen: 0 }]])).toBeLessThan(-60);
      },
    );

    test('nor does a knob that trembles at 0', () => {
      const moves: Playing['moves'] = [];
      for (let n = 0, frame = STEP; frame < 22_000; frame += 37 + 61 * n++)
        moves.push([frame, { drive: 0.05 * (n % 2) }]);
      expect(click({}, moves)).toBeLessThan(-60);
    });
  },
);

/** The peak of each cycle of TONE from the step on, in dB. */
function levels(output: Float32Array) {
  return Array.from({ length: 50 }, (_, n) =>
    dB(peakOf(output.subarray(STEP + 240 * n, STEP + 240 * (n + 1)))),
  );
}

test('a resonance keeps its level through the handover', () => {
  const moves: Playing['moves'] = [
    [STEP, { drive: 0.01 }],
    [STEP + 4000, { drive: 0 }],
  ];
  const heard = levels(play(sine(200, 24_000, 0.001), { values: { cutoff: 200, q: 15 }, moves }));
  expect(Math.max(...heard) - Math.min(...heard)).toBeLessThan(0.5);
});

test.each<[Slots, Slots]>([
  [{ drive: 0 }, { drive: 36 }],
  [{ drive: 36 }, { drive: 0 }],
  [{ drive: 36, cutoff: 230, q: 30, smoothing: 1 }, { drive: 0 }],
  [{ drive: 36 }, { drive: 35, recalls: 1 }],
  [{ drive: 0 }, { drive: 36, recalls: 1 }],
])('from %o to %o the level does not burst', (values, move) => {
  const input = sine(200, 24_000, 0.05);
  const ends = [values, { ...values, ...move }].flatMap((each) => levels(play(input, { values: each })));
  expect(
    Math.max(...levels(play(input, { values, moves: [[STEP, move]] }))) - Math.max(...ends),
  ).toBeLessThan(3);
});
