// test/slow/levels.test.ts holds the factory presets to real recordings.
import { describe, expect, test } from 'vitest';
import { gainsOf, loudnessOf } from '../../support/loudness.js';
import { BLOCK, Part } from '../../support/probe.js';
import {
  dB,
  guitar,
  minus,
  noise,
  peakOf,
  play,
  type Playing,
  RATE,
  rmsOf,
  signal,
  sine,
  type Slots,
} from '../../support/signals.js';

const RESONANT = { cutoff: 440, q: 8, autolevel: 1 };
const NOTCH = { cutoff: 5000, mode: 0.5, band: 0, autolevel: 1 };
const tone = (seconds: number, peak = 0.03, hz = 440) => sine(hz, seconds * RATE, peak);
const during = (samples: Float32Array, from: number, to: number) => samples.subarray(from * RATE, to * RATE);
const joined = (...parts: Float32Array[]) => Float32Array.from(parts.flatMap((part) => [...part]));

/** How much louder than the input the output is, between two times. */
function louder(input: Float32Array, playing: Playing, from: number, to: number) {
  return dB(rmsOf(during(play(input, playing), from, to)) / rmsOf(during(input, from, to)));
}

/** What autolevel does to the sound, in dB for each 50 ms. */
function gains(input: Float32Array, values: Slots) {
  return gainsOf(play(input, { values }), play(input, { values: { ...values, autolevel: 0 } }));
}

test('the meter of these tests reads a full-scale 997 Hz as −3.01 LUFS, and leaves out a quiet part', () => {
  expect(loudnessOf(tone(1, 1, 997)).integrated).toBeCloseTo(-3.01, 2);
  expect(loudnessOf(joined(tone(4, 1, 997), tone(4, 0.01, 997))).integrated).toBeGreaterThan(-3.3);
});

test.each([0.5, 0.03, 0.002])('a note of peak %f on the resonance is level from its first 100 ms', (peak) => {
  const input = tone(0.5, peak);
  expect(Math.abs(louder(input, { values: RESONANT }, 0, 0.1))).toBeLessThan(3);
  expect(louder(input, { values: RESONANT }, 0.4, 0.5)).toBeCloseTo(-1, 0);
});

test.each([8000, 44_100, 192_000])('it finds the same gain at %i Hz', (rate) => {
  const input = sine(440, rate / 2, 0.03, rate);
  expect(dB(peakOf(play(input, { rate, values: RESONANT }).slice(-rate / 100)) / 0.03)).toBeCloseTo(-1, 0);
});

test("a notch's 6 dB are made up from the start, even after silence", () => {
  const input = joined(new Float32Array(RATE / 2), tone(0.1));
  expect(louder(input, { values: NOTCH }, 0.5, 0.52)).toBeCloseTo(0, 0);
});

test('a shut filter gets 12 dB and no more', () => {
  expect(gains(tone(1, 0.1, 2000), { cutoff: 40, autolevel: 1 }).at(-1)).toBeCloseTo(12, 1);
});

test('a shut filter that opens does not burst out', () => {
  const playing: Playing = {
    values: { cutoff: 40, q: 0.7, autolevel: 1 },
    moves: [[2 * RATE, { cutoff: 9000 }]],
  };
  expect(louder(tone(2.5), playing, 2.05, 2.45)).toBeLessThan(3);
});

test.each([-20, 6])('level = %i moves the sound by just that, and for good', (level) => {
  const input = guitar(RATE, 0.1);
  const scaled = play(input, { values: RESONANT }).map((x) => x * 10 ** (level / 20));
  expect(peakOf(minus(play(input, { values: { ...RESONANT, level } }), scaled))).toBeLessThan(1e-7);
});

test('a turn of the resonance is made up for within 1.5 s', () => {
  const playing: Playing = { values: RESONANT, moves: [[2 * RATE, { q: 1 }]] };
  expect(Math.abs(louder(tone(3.5), playing, 3.4, 3.5))).toBeLessThan(3);
});

test('after loud playing, soft notes get their own gain within 5 s', () => {
  const note = tone(0.5, 0.02, 110).map((x, n) => x * Math.exp((-8 * n) / RATE));
  const input = joined(tone(2, 0.3), ...Array<Float32Array>(10).fill(note));
  expect(Math.abs(louder(input, { values: RESONANT }, 6.5, 7))).toBeLessThan(3);
});

test.each(
  [3, 1000, -1e6].flatMap((size) =>
    [RESONANT, { ...RESONANT, cutoff: 110, q: 40 }].map((values) => [size, values]),
  ),
)('one sample of %f leaves the gain within 1 dB, with %o', (size, values) => {
  const input = tone(5, 0.03, values.cutoff);
  const [damaged, whole] = [input.with(RATE, size), input].map((each) => louder(each, { values }, 4.5, 5));
  expect(Math.abs(damaged - whole)).toBeLessThan(1);
});

test('a file that is far over full scale still gets its gain', () => {
  expect(louder(tone(5, 8), { values: { ...RESONANT, level: -24 } }, 4.5, 5)).toBeCloseTo(-25, 0);
});

test.each([
  [{ regen: 1, q: 2 }, 0],
  [{ regen: 0.12, q: 40 }, 0],
  [{ regen: 0.5, q: 2 }, -30],
])(
  'a loud output over hiss is turned down only if the filter cannot sing: %o, %i dB',
  (sound, expectedDb) => {
    const autoLevel = new Part('autoLevel', { ...sound, autolevel: 1 });
    const { wet } = autoLevel;
    const song = sine(RATE / BLOCK, BLOCK, 0.25);
    for (let block = 0; block < 400; block++) {
      song.forEach((x, i) => (wet[2 * i] = x));
      autoLevel.run(noise(1, BLOCK, 1e-4));
    }
    expect(dB(peakOf(wet) / 0.25)).toBeCloseTo(expectedDb, 1);
  },
);

test.each([0.1, 0.02])(
  'a filter that sings is brought to the level of notes of peak %f, and stays there',
  (peak) => {
    const input = joined(tone(1.5, peak, 300), noise(1, 3 * RATE, 0.0005));
    const output = play(input, { values: { regen: 1, autolevel: 1 } });
    const [played, paused] = [1.4, 4.4].map((from) =>
      dB(rmsOf(during(output, from, from + 0.1)) / rmsOf(during(input, 0, 1))),
    );
    expect(Math.abs(played + 2)).toBeLessThan(2.5);
    expect(Math.abs(paused - played)).toBeLessThan(2);
  },
);

test('the boost of a shut filter is not given to its song', () => {
  const input = joined(tone(1, 0.1, 4000), new Float32Array(1.5 * RATE));
  const playing: Playing = { values: { cutoff: 100, autolevel: 1 }, moves: [[1.5 * RATE, { regen: 1 }]] };
  expect(dB(peakOf(during(play(input, playing), 1.5, 2.5)))).toBeLessThan(-10);
});

test('both sides get the same gain', () => {
  const input = signal(RATE, (n) => 0.03 * Math.sin((2 * Math.PI * (n & 1 ? 100 : 440) * (n >> 1)) / RATE));
  const [on, off] = [1, 0].map((autolevel) =>
    play(input, { inputChannels: 2, values: { ...RESONANT, autolevel } }),
  );
  expect(on.at(-1)! / off.at(-1)!).toBeCloseTo(on.at(-2)! / off.at(-2)!, 5);
});

describe('it does not pump', () => {
  test('with an LFO that swings the level by 15 dB', () => {
    const settled = gains(tone(5), { ...RESONANT, 'lfo.depth': 1, 'lfo.rate': 2 }).slice(-20);
    expect(Math.max(...settled) - Math.min(...settled)).toBeLessThan(1);
  });

  test('in a pause full of hiss', () => {
    const trace = gains(joined(tone(1, 0.1), noise(1, 6 * RATE, 0.001)), RESONANT);
    expect(Math.abs(trace.at(-1)! - trace[19])).toBeLessThan(0.5);
  });

  test('in the hiss before the first note', () => {
    expect(Math.max(...gains(noise(1, RATE, 0.001), { cutoff: 300, autolevel: 1 }))).toBeLessThan(0.01);
  });
});

describe('no jump and no click', () => {
  const input = tone(1.2);
  const STEP = RATE / 2 + 11;
  const after = (values: Slots, slots: Slots) =>
    play(input, { values, moves: [[STEP, slots]] }).subarray(STEP - 99);
  /** What is left when a steady 440 Hz is taken out, against the peak. */
  const click = (samples: Float32Array) => {
    const c = 2 * Math.cos((2 * Math.PI * 440) / RATE);
    return dB(peakOf(samples.slice(2).map((x, n) => x - c * samples[n + 1] + samples[n])) / peakOf(samples));
  };

  test.each([0, 1])('when it is switched from %i', (autolevel) => {
    const output = after({ ...RESONANT, autolevel }, { autolevel: 1 - autolevel });
    expect(click(output)).toBeLessThan(-80);
    expect(dB(peakOf(output) / 0.03)).toBeLessThan(dB(8) + 0.1);
    expect(dB(peakOf(output.slice(-200)) / 0.03)).toBeCloseTo(autolevel ? dB(8) : -1, 0);
  });

  test('and once it is off, the sound is exactly what it is without', () => {
    const plain = after({ ...RESONANT, autolevel: 0 }, {});
    expect(after(RESONANT, { autolevel: 0 }).slice(-1000)).toEqual(plain.slice(-1000));
  });

  test.each<[Slots, Slots]>([
    [NOTCH, { ...RESONANT, mode: 0 }],
    [RESONANT, NOTCH],
    [RESONANT, RESONANT],
  ])('when %o is left for the preset %o', (from, to) => {
    const output = after(from, { ...to, recalls: 1 });
    const levels = gainsOf(output, input.subarray(STEP - 99));
    expect(click(output)).toBeLessThan(-65);
    expect(Math.max(...levels)).toBeLessThan(2);
    expect(Math.min(...levels)).toBeGreaterThan(-4);
  });
});
