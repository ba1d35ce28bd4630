import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromNormalised } from '../../../../src/dsp/parameters/scale.js';
import { PARAMETER } from '../../../../src/dsp/parameters/table.js';
import { loudnessOf } from '../../../support/loudness.js';
import { BLOCK, Part } from '../../../support/probe.js';
import { readingsOf } from '../../../support/strings.js';
import {
  channelOf,
  dB,
  guitar,
  minus,
  noise,
  peakOf,
  play,
  type Playing,
  RATE,
  rmsOf,
  seededRandom,
  signal,
  sine,
  type Slots,
} from '../../../support/signals.js';
import { cents, clickOf, partial, pitchOf } from '../measures.js';

const SOUND = { cutoff: 900, q: 4, mode: 0.2, drive: 18, smoothing: 0 };

describe('regen at 1', () => {
  test.each<Slots>([
    {},
    { cutoff: 20 },
    { cutoff: 15_000 },
    { q: 0.5 },
    { q: 40, mode: 1 },
    { poles: 1 },
    { mode: 0.25 },
    { mode: 0.5 },
    { mode: 0.5, poles: 1 },
    { mode: 0.75, poles: 1 },
    { mode: 0.5, autolevel: 1 },
    { drive: 36 },
    { trim: 24 },
    { trim: -24 },
  ])('sings from digital silence within a second, near −12 dBFS, with %o', (values) => {
    const output = play(new Float32Array(RATE), { values: { regen: 1, ...values } });
    expect(Math.abs(dB(peakOf(output.subarray(0.9 * RATE))) + 12)).toBeLessThan(1.5);
  });

  test('sings more softly in the band mode as band goes down to a notch', () => {
    const [notch, flat, peak] = [0, 1, 4].map((band) =>
      dB(peakOf(play(new Float32Array(RATE / 4), { values: { regen: 1, mode: 0.5, band } }))),
    );
    expect(flat - peak).toBeCloseTo(-12.4, 0);
    expect(notch - peak).toBeLessThan(-30);
  });

  test.each<Slots>([{ drive: 36 }, { trim: 24 }, { trim: -24 }, { mode: 0.5 }, { mode: 0.5, poles: 1 }])(
    'ends without a click or a burst, with %o',
    (values) => {
      const moves: Playing['moves'] = [[12_000, { regen: 0 }]];
      const output = play(new Float32Array(16_000), { values: { regen: 1, cutoff: 400, ...values }, moves });
      const [before, after] = [output.subarray(11_000, 11_900), output.subarray(11_900)];
      expect(dB(peakOf(after) / peakOf(before))).toBeLessThan(2);
      expect(dB(clickOf(after) / peakOf(before))).toBeLessThan(-55);
    },
  );

  test.each([36, 69, 96])('plays note %i within 10 cents, with sync', (note) => {
    const output = play(new Float32Array(RATE / 2), { values: { regen: 1, sync: 1, ratio: 1, note } });
    expect(Math.abs(cents(pitchOf(output.subarray(RATE / 4)), 440 * 2 ** ((note - 69) / 12)))).toBeLessThan(
      10,
    );
  });

  test.each<Slots>([{ bypass: 1 }, { mute: 1 }, { regen: 0 }, { regen: 0, recalls: 1 }])(
    'is silenced by %o',
    (move) => {
      const output = play(new Float32Array(RATE / 2), { values: { regen: 1 }, moves: [[6000, move]] });
      expect(peakOf(output.subarray(5000, 6000))).toBeGreaterThan(0.2);
      expect(peakOf(output.subarray(-6000))).toBe(0);
    },
  );

  test('stops after a minute of hum alone, and starts again with a knob, a note or a key', () => {
    // A low rate keeps the minutes cheap.
    const rate = 1000;
    const input = sine(50, 187 * rate, 0.001, rate).fill(0.1, 124 * rate, 124 * rate + 1);
    const moves: Playing['moves'] = [
      [30 * rate, { tempo: 90 }],
      [62 * rate, { cutoff: 210 }],
      [186 * rate, { gate: 1 }],
    ];
    const output = play(input, { rate, values: { regen: 1, cutoff: 200 }, moves });
    const sings = (second: number) =>
      peakOf(output.subarray((second + 0.9) * rate, (second + 1) * rate)) > 0.1;
    expect([58, 61, 62, 120, 123, 124, 185, 186].filter(sings)).toEqual([58, 62, 120, 124, 186]);
  });
});

describe('a guitar at −18 dBFS peak', () => {
  const strings = guitar(RATE);
  const input = strings.map(
    (
      (peak) => (x: number) =>
        (x * 10 ** (-18 / 20)) / peak
    )(peakOf(strings)),
  );
  const spread = (settings: Slots[]) => {
    const loudness = settings.map((values) => loudnessOf(play(input, { values })).integrated);
    return Math.max(...loudness) - Math.min(...loudness);
  };

  test.each<Slots>([{}, { cutoff: 5000, q: 0.7 }, { regen: 1 }])(
    'stays within 4 LU over all of drive, with %o',
    (values) => {
      expect(spread([0, 6, 12, 18, 24, 30, 36].map((drive) => ({ ...values, drive })))).toBeLessThan(4);
    },
  );
});

// test/slow/levels.test.ts has real recordings.
describe('trim', () => {
  const strings = guitar(RATE / 2);
  const loudest = peakOf(strings);

  test.each([-6, -18, -30])(
    'changes the loudness of plucked strings at %i dBFS by less than 3 LU',
    (dBFS) => {
      const input = strings.map((x) => (x * 10 ** (dBFS / 20)) / loudest);
      for (const drive of [6, 24]) {
        const [plain, ...trimmed] = [0, -12, 12, 24].map(
          (trim) => loudnessOf(play(input, { values: { drive, trim } })).integrated,
        );
        expect(peakOf(trimmed.map((loudness) => loudness - plain))).toBeLessThan(3);
      }
    },
  );

  test('distorts as drive does', () => {
    const [trimmed, driven] = [{ drive: 10, trim: 8 }, { drive: 18 }].map((values) => {
      const output = play(sine(200, RATE / 2, 0.2), { values }).subarray(-RATE / 10);
      return dB(partial(output, 600).size / partial(output, 200).size);
    });
    expect(driven).toBeGreaterThan(-20);
    expect(trimmed).toBeCloseTo(driven, 1);
  });

  test('keeps its gain through a pause', () => {
    const rate = 8000;
    const soft = sine(200, 12 * rate, 0.001, rate);
    const input = soft.map((x, n) => (n < rate / 2 ? 200 * x : x));
    const output = play(input, { rate, values: { drive: 12, trim: 12 } });
    const [early, late] = [1, 11].map((second) => rmsOf(output.subarray(second * rate, (second + 1) * rate)));
    expect(dB(late / early)).toBeCloseTo(0, 1);
  });
});

describe('its delay', () => {
  /** A plain gain of one half, for a signal too quiet to saturate. */
  const FLAT = { mode: 0.5, band: 1, q: 0.5, drive: 1e-6 };

  test.each([44_100, 48_000, 96_000, 192_000])(
    'is what it states, and at most 5 frames, at %i Hz',
    (rate) => {
      const output = play(sine(500, rate / 5, 0.001, rate), { rate, values: FLAT }).subarray(rate / 10);
      const frames = (-partial(output, 500, rate).phase * rate) / (2 * Math.PI * 500);
      expect(frames).toBeLessThan(5);
      expect(readingsOf(output, FLAT, { rate })[0].delayFrames).toBe(Math.round(frames));
    },
  );

  test.each([48_000, 96_000])('does not make mix comb at %i Hz', (rate) => {
    for (const hz of [1000, 4000, 6000, 12_000, 18_000]) {
      const output = play(sine(hz, rate / 25, 0.001, rate), { rate, values: { ...FLAT, mix: 0.5 } });
      expect(dB(partial(output.subarray(rate / 50), hz, rate).size / 0.00075)).toBeCloseTo(0, 1);
    }
  });

  test('leaves bypass exact', () => {
    const input = guitar(4000);
    expect(play(input, { values: { drive: 30, regen: 1, mix: 0.5, bypass: 1 } })).toEqual(input);
  });
});

test.each<Slots>([
  { mode: 1 },
  { mode: 0.5, band: 0 },
  { mode: 0.3, band: 12, mix: 0.6, poles: 1, cutoff: 450 },
  { 'env.depth': 6, 'env.sensitivity': 24, cutoff: 200 },
  { 'lfo.depth': 1, 'lfo.rate': 3, 'lfo.phase': 120 },
  { sync: 1, note: 50 },
])('a quiet signal sounds as through the linear filter, with %o', (values) => {
  const input = sine(400, RATE / 4, 0.003);
  const [linear, driven, plain] = [values, { ...values, drive: 1e-6 }, {}].map((each) => {
    const right = channelOf(play(input, { values: each, outputChannels: 2 }), 1);
    return [1, 2, 3, 4].map((part) => dB(rmsOf(right.subarray(2400 * part, 2400 * (part + 1)))));
  });
  expect(peakOf(minus(driven, linear))).toBeLessThan(0.1);
  expect(peakOf(minus(plain, linear))).toBeGreaterThan(1);
});

describe('channels', () => {
  test.each([2, 3, 5])(
    'of %i, each sounds as it would alone, whether or not it equals the first',
    (channels) => {
      const own = noise(channels, 3000 * channels, 0.3);
      const input = own.map((x, n) =>
        n < 1000 * channels || n % channels === 2 ? own[n - (n % channels)] : x,
      );
      const values = { drive: 20, mode: 0.2, mix: 0.8, poles: 1, level: -12 };
      const output = play(input, { inputChannels: channels, values });
      for (let c = 0; c < channels; c++) {
        expect(channelOf(output, c, channels)).toEqual(play(channelOf(input, c, channels), { values }));
      }
    },
  );
});

describe('under any input and any movement of the knobs', () => {
  const PROPERTY = { seed: 13, numRuns: 40 };
  const seeds = fc.integer({ min: 1, max: 1e6 });
  const rates = fc.constantFrom(8000, 44_100, 48_000, 96_000, 192_000);
  const peaks = fc.constantFrom(1e-30, 0.01, 1, 1e6);
  const KNOBS = ['cutoff', 'q', 'mode', 'band', 'drive', 'regen', 'trim'] as const;
  /** A third of the positions are at an end. */
  const position = (random: () => number) => Math.min(1, Math.max(0, 1.5 * random() - 0.25));

  test('the voltages stay finite, and within 3 V', () => {
    let highest = 0;
    fc.assert(
      fc.property(
        seeds,
        rates,
        peaks,
        fc.constantFrom(1, 3, 64),
        fc.constantFrom(0, 0.1, 24),
        (seed, rate, peak, frames, octaves) => {
          const random = seededRandom(seed);
          const filter = new Part('filter', SOUND, { rate });
          const period = 2 + 30 * random();
          // Every other run has a square wave, and a cutoff that stays on its pitch.
          const tuned = seed % 2 === 0;
          for (let turn = 0, frame = 0; turn < 200; turn++) {
            const [cutoff, q, mode, band, drive, regen, trim] = KNOBS.map((name) =>
              fromNormalised(PARAMETER[name], position(random)),
            );
            filter.aim({ q, mode, band, drive: drive + 1e-6, regen, trim });
            for (let i = 0; i < frames; i++, frame++) {
              filter.aim({ cutoff: (tuned ? rate / period : cutoff) * 2 ** (octaves * (random() - 0.5)) });
              filter.dry[0] = peak * (tuned ? Math.sign((frame % period) - period / 2) : 2 * random() - 1);
              filter.insides.runPart(1, i === frames - 1);
            }
            highest = Math.max(
              highest,
              peakOf([filter.state('drivenU'), filter.state('drivenW'), 0 * filter.wet[0]]),
            );
          }
          return highest < 3;
        },
      ),
      PROPERTY,
    );
    expect(highest).toBeGreaterThan(0.9);
  });

  test('the block size does not change the output', () => {
    fc.assert(
      fc.property(seeds, rates, peaks, (seed, rate, peak) => {
        const random = seededRandom(seed);
        const moves: Playing['moves'] = [];
        for (let frame = 0; frame < 4000; frame += Math.floor(900 * random())) {
          const slots: Slots = { smoothing: 1, recalls: random() < 0.2 ? frame : 0 };
          for (const name of [...KNOBS, 'poles', 'mix', 'lfo.depth', 'lfo.phase'] as const) {
            if (random() < 0.5) slots[name] = fromNormalised(PARAMETER[name], position(random));
          }
          moves.push([frame, random() < 0.3 ? { ...slots, drive: 0, regen: 0 } : slots]);
        }
        // The two channels are the same for a while, then differ, and so on.
        const hiss = noise(seed, 8000, peak);
        const input = signal(8000, (n) => hiss[n % 3000 < 2500 ? n & ~1 : n]);
        const [whole, cut] = [() => 4000, () => 1 + Math.floor(100 * random() ** 3)].map((block) =>
          play(input, { rate, inputChannels: 2, moves, block }),
        );
        return peakOf(minus(cut, whole)) === 0;
      }),
      { ...PROPERTY, numRuns: 20 },
    );
  });
});

test('a decay ends at zero before a voltage can become denormal', () => {
  const filter = new Part('filter', SOUND);
  const states: number[] = [];
  for (let block = 0; block < 200; block++) {
    filter.run(signal(BLOCK, () => Number(block === 0)));
    states.push(filter.state('drivenU'), filter.state('drivenW'), filter.wet[2 * BLOCK - 2]);
  }
  expect(states.filter((x) => x !== 0 && Math.abs(x) < 1e-300)).toEqual([]);
  expect(peakOf(states.slice(-3))).toBe(0);
});
