import { describe, expect, test } from 'vitest';
import { PARAMETERS } from '../../src/dsp/parameters/table.js';
import { Part } from '../support/probe.js';
import { fromNormalised } from '../../src/dsp/parameters/scale.js';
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
  seededRandom,
  signal,
  sine,
  type Slots,
} from '../support/signals.js';

/** Mode 0.5 and band 1 is a plain gain of one half, which +6 dB makes up. */
const FLAT = { mode: 0.5, band: 1, level: dB(2) };

test.each([1, 2, 3, 4])(
  'the output does not depend on the block size, whatever is moving (seed %i)',
  (seed) => {
    const random = seededRandom(seed);
    const moves: Playing['moves'] = [];
    for (let frame = 0; frame < 30_000; frame += Math.floor(2500 * random())) {
      const slots: Slots = {
        note: 30 + 40 * random(),
        beat: random(),
        beatMarks: frame,
        smoothing: 1 + random(),
      };
      for (const parameter of PARAMETERS) {
        if (random() < 0.2)
          slots[parameter.name] ??= random() < 0.5 ? parameter.initial : fromNormalised(parameter, random());
      }
      moves.push([frame, random() < 0.2 ? { ...slots, recalls: frame } : slots]);
    }
    const input = noise(seed, 3 * 32_000, 0.5);
    const [whole, ...cut] = [() => 32_000, () => 1, () => 1 + Math.floor(200 * random())].map((block) =>
      play(input, { inputChannels: 3, moves, block }),
    );
    expect(peakOf(whole)).toBeGreaterThan(0.01);
    for (const output of cut) expect(peakOf(minus(output, whole))).toBe(0);
  },
);

describe('a step makes no click', () => {
  const STEP = 9660;
  const input = sine(200, 14_000, 0.05);
  /** A third difference leaves 2e-5 of the tone, and all of an edge or a corner. */
  const click = (samples: Float32Array) =>
    peakOf(
      samples
        .subarray(STEP - 100)
        .map((x, n, all) => (n < 3 ? 0 : x - 3 * all[n - 1] + 3 * all[n - 2] - all[n - 3])),
    );
  const moving = { cutoff: 400, mode: 0.3, 'lfo.depth': 1, 'lfo.rate': 1.1, 'env.depth': 1, note: 60 };
  const hear = (values: Slots, moves: Playing['moves']) =>
    channelOf(play(input, { outputChannels: 2, values: { ...moving, ...values }, moves }), 1);

  test.each<[Slots, Slots?]>([
    [{ cutoff: 8000 }],
    [{ cutoff: 40 }],
    [{ q: 0.5 }],
    [{ mode: 1 }],
    [{ band: 16 }],
    [{ mix: 0 }],
    [{ level: -60 }],
    [{ level: 12 }],
    [{ sync: 1 }, { ratio: 16 }],
    [{ ratio: 16 }, { sync: 1 }],
    [{ note: 96 }, { sync: 1 }],
    [{ 'env.depth': 6 }],
    [{ 'env.sensitivity': 24 }, { 'env.depth': 4 }],
    [{ 'lfo.depth': 4 }],
  ])('of %o: 20 dB under the same step unsmoothed', (step, from = {}) => {
    const [smooth, sudden] = [10, 1e-9].map((smoothing) =>
      click(hear({ ...from, smoothing }, [[STEP, step]])),
    );
    expect(dB(smooth / sudden)).toBeLessThan(-20);
  });

  test.each<[Slots, Slots]>([
    [{ bypass: 0 }, { bypass: 1 }],
    [{ bypass: 1 }, { bypass: 0 }],
    [{ 'lfo.shape': 0 }, { 'lfo.shape': 3 }],
    [{ 'lfo.phase': 0 }, { 'lfo.phase': 180 }],
    [{ 'lfo.rate': 1.1 }, { 'lfo.rate': 8 }],
    [{ 'lfo.division': 0 }, { 'lfo.division': 9 }],
    [
      { 'lfo.division': 6, tempo: 60 },
      { 'lfo.division': 6, tempo: 200 },
    ],
    [{ 'env.attack': 500 }, { 'env.attack': 5 }],
    [{ 'env.release': 2000 }, { 'env.release': 10 }],
  ])('from %o to %o: 30 dB under a cut between the two sounds', (before, after) => {
    const [first, second] = [before, after].map((values) => hear(values, []));
    const cut = first.map((x, n) => (n < STEP ? x : second[n]));
    expect(dB(click(hear(before, [[STEP, after]])) / click(cut))).toBeLessThan(-30);
  });

  test('between presets of opposite q and band, where a glide would burst', () => {
    const sharp = { cutoff: 200, mode: 0.5, q: 40, band: 0 };
    const broad = { cutoff: 200, mode: 0.5, q: 0.5, band: 16 };
    const loudest = peakOf(play(input, { values: broad }));
    for (const [from, to] of [
      [sharp, broad],
      [broad, sharp],
    ]) {
      const output = play(input, { values: from, moves: [[STEP, { ...to, recalls: 1 }]] });
      expect(dB(peakOf(output.subarray(STEP)) / loudest)).toBeLessThan(0.1);
      expect(dB(click(output) / loudest)).toBeLessThan(-80);
    }
  });
});

test('of presets recalled in quick succession, the last one sounds', () => {
  const input = sine(500, RATE / 2);
  const moves: Playing['moves'] = [300, 9000, 150].map((cutoff, n) => [
    100 + 200 * n,
    { cutoff, recalls: n + 1 },
  ]);
  const settled = play(input, { values: { cutoff: 150 } });
  expect(peakOf(minus(play(input, { moves }), settled).slice(-1000))).toBeLessThan(1e-8);
});

describe('bypass', () => {
  const input = guitar(12_000, 1.5);

  test('passes the input exactly, however loud', () => {
    const output = play(input, { values: { q: 30 }, moves: [[1000, { bypass: 1 }]] });
    expect(peakOf(minus(output, input).slice(2000))).toBe(0);
  });

  test('lets the filter run on behind it', () => {
    const output = play(input, { values: { q: 30, bypass: 1 }, moves: [[5000, { bypass: 0 }]] });
    expect(peakOf(minus(output, play(input, { values: { q: 30 } })).slice(6000))).toBe(0);
  });
});

describe('the limiter', () => {
  test('changes nothing under −1 dBFS, and adds no delay', () => {
    const input = sine(440, 5000, 0.89);
    expect(peakOf(minus(play(input, { values: { mix: 0 } }), input))).toBe(0);
  });

  test('lets no sample past full scale', () => {
    const output = play(noise(1, 20_000, 900), { values: { q: 40, level: 12 } });
    expect(peakOf(output)).toBeGreaterThan(0.99);
    expect(peakOf(output)).toBeLessThanOrEqual(1);
  });

  test('turns a loud tone down without distorting it, and lets go afterwards', () => {
    const input = sine(100, RATE, 1).map((x, n) => x * (n < RATE / 2 ? 4 : 0.5));
    const output = play(input, { values: { mix: 0 } });
    const scaled = input.map((x) => (x * peakOf([output[12_120]])) / 4);
    expect(dB(peakOf(minus(output, scaled).slice(6000, RATE / 2)))).toBeLessThan(-20);
    expect(peakOf(minus(output, input).slice(-5000))).toBe(0);
  });
});

test.each([NaN, Infinity, -Infinity, 3e38])('a sample of %f counts as silence', (damage) => {
  const input = guitar(4000);
  const playing = { values: { 'env.depth': 3 } };
  expect(peakOf(minus(play(input.with(1000, damage), playing), play(input.with(1000, 0), playing)))).toBe(0);
});

test("the envelope's decay ends at zero before it can become denormal", () => {
  const part = new Part('cutoff', { 'env.depth': 1, 'env.release': 10 });
  const states = Array.from({ length: 600 }, (_, block) => {
    part.run(signal(64, () => Number(block === 0)));
    return part.state('envelope');
  });
  expect(states.filter((x) => x !== 0 && Math.abs(x) < 1e-37)).toEqual([]);
  expect(states.at(-1)).toBe(0);
});

describe('routing', () => {
  test.each([2, 3, 8])('each of %i channels is filtered as it would be alone', (channels) => {
    const input = noise(channels, 2000 * channels);
    const moves: Playing['moves'] = [[500, { cutoff: 5000 }]];
    const output = play(input, { inputChannels: channels, moves });
    for (let c = 0; c < channels; c++) {
      expect(channelOf(output, c, channels)).toEqual(play(channelOf(input, c, channels), { moves }));
    }
  });

  test('one chosen input feeds both outputs', () => {
    const input = noise(1, 400);
    const output = play(input, { inputChannels: 2, input: 2, values: FLAT });
    for (const side of [0, 1])
      expect(peakOf(minus(channelOf(output, side), channelOf(input, 1)))).toBeLessThan(1e-9);
  });
});
