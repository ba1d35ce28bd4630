import { describe, expect, test } from 'vitest';
import { dB, noise, peakOf, play, RATE, rmsOf, signal, sine } from '../support/signals.js';
import { sound } from '../support/sound.js';
import { joined, mixed, pluck, readingsOf } from '../support/strings.js';

const GATED = sound('gate.threshold=-50 mix=0');
const atRms = (samples: Float32Array, dBFS: number) => {
  const gain = 10 ** (dBFS / 20) / rmsOf(samples);
  return samples.map((x) => x * gain);
};
const hiss = mixed(noise(1, RATE), noise(2, RATE), noise(3, RATE), noise(4, RATE));
const NOISES = {
  hiss,
  hum: sine(50, RATE),
  buzz: mixed(sine(60, RATE, 1), sine(120, RATE, 0.5), sine(180, RATE, 0.5), atRms(hiss, -10)),
};

describe.each(Object.entries(NOISES))('on %s 6 dB under its threshold', (_, samples) => {
  const floor = atRms(samples, -56);

  test('it stays shut', () => {
    expect(peakOf(play(floor, { values: GATED }))).toBe(0);
  });

  test('a note that dies into it opens the gate once, and shuts it once', () => {
    const note = sine(82, RATE / 2, 0.1).map((x, n) => x * Math.exp((-12 * n) / RATE));
    const gains = readingsOf(mixed(floor, note), GATED).map(({ gate }) => gate);
    const shuts = gains.findIndex((gain) => gain < 1);
    expect(shuts / 750).toBeGreaterThan(0.25);
    expect(gains.slice(shuts).every((gain, n, all) => n === 0 || gain <= all[n - 1])).toBe(true);
    expect(gains.at(-1)).toBe(0);
  });
});

test.each([41, 110, 660].flatMap((hz) => [-6, -18, -30].map((dBFS) => [hz, dBFS])))(
  'the first 5 ms of a note of %i Hz at %i dBFS are within 1 dB',
  (hz, dBFS) => {
    const note = pluck({ hz, peak: 10 ** (dBFS / 20), seconds: 0.05 });
    const output = play(joined(new Float32Array(1000), note), { values: GATED });
    expect(dB(rmsOf(output.subarray(1000, 1240)) / rmsOf(note.subarray(0, 240)))).toBeGreaterThan(-1);
  },
);

test('it falls by 60 dB in gate.release', () => {
  const readings = readingsOf(joined(sine(200, 4800, 0.1), new Float32Array(RATE)), {
    ...GATED,
    'gate.release': 400,
  });
  const [shuts, down] = [1, 0.001].map((gain) => readings.findLast(({ gate }) => gate >= gain)!.seconds);
  expect(down - shuts).toBeCloseTo(0.4, 2);
});

test('DC does not hold it open, and bypass goes round it', () => {
  const input = signal(RATE / 2, () => 0.02);
  expect(play(input, { values: GATED }).at(-1)).toBe(0);
  expect(play(input, { values: { ...GATED, bypass: 1 } })).toEqual(input);
});
