import { describe, expect, it, vi } from 'vitest';
import { FrequencyMeter } from '../../../src/control/listening/frequency.js';
import { tunerMethods } from '../../../src/control/listening/osc.js';
import type { TunerReading } from '../../../src/control/pedal/listening-status.js';
import { noise, RATE, sine } from '../../support/signals.js';
import { centsBetween, hzOf, mixed, pluck } from '../../support/strings.js';
import { listeningPedal } from './rig.js';

function tuning() {
  const rig = listeningPedal();
  rig.store.set({ tuner: 1 }, 'test');
  return rig;
}

describe.each([44_100, 96_000])('at %i Hz, from A0 up, the error is under a cent', (rate) => {
  const frames = rate / 5;
  const hum = mixed(noise(1, frames, 0.0017), sine(50, frames, 0.001, rate));

  it.each([
    ['a sine', (hz: number) => sine(hz, frames, 0.1, rate)],
    ['a stiff string', (hz: number) => pluck({ hz, rate, seconds: 0.2, stiffness: 3e-4, fundamental: 0.05 })],
    [
      'a quiet string in hum and hiss',
      (hz: number) => mixed(pluck({ hz, rate, seconds: 0.2, peak: 0.03 }), hum),
    ],
  ])('on %s', (_, tone) => {
    const meter = new FrequencyMeter(rate);
    for (const hz of [21, 23, 28.2, 32.7, 40, 55.4, 69, 88.1].map(hzOf)) {
      expect(Math.abs(centsBetween(meter.measure(Float64Array.from(tone(hz)))!, hz))).toBeLessThan(1);
    }
  });
});

it('settles within 0.3 s of a new string, and of a turn of the peg', async () => {
  const { tuner, hear } = tuning();
  for (const [note, name, cents] of [
    [40, 'E2', 12],
    [23, 'B0', -20],
    [23, 'B0', -17],
    [66, 'F#4', 0],
  ] as const) {
    await hear(pluck({ hz: hzOf(note + cents / 100), seconds: 0.29 }));
    expect(tuner.reading).toMatchObject({ note, name, inTune: cents === 0 });
    expect(Math.abs(tuner.reading!.cents - cents)).toBeLessThan(1);
  }
});

it.each([
  [415, 'A#4', 1.3],
  [442, 'A4', -7.9],
  [466, 'G#4', 0.6],
])('with A at %i Hz, 440 Hz is %s and %f cents', async (referenceHz, name, cents) => {
  const { store, tuner, hear } = tuning();
  store.set({ 'tuner.reference': referenceHz }, 'test');
  await hear(sine(440, 0.3 * RATE, 0.1));
  expect(tuner.reading).toMatchObject({ name, cents: expect.closeTo(cents, 0) });
});

it('holds the last true reading for a moment after the string is stopped, and then shows none', async () => {
  const { tuner, hear } = tuning();
  await hear(pluck({ hz: 55 }));
  await hear(new Float32Array(RATE / 2));
  expect(Math.abs(centsBetween(tuner.reading!.hz, 55))).toBeLessThan(1);
  await hear(new Float32Array(RATE));
  expect(tuner.reading).toBeNull();
});

it('keeps the octave of a string whose odd partials die first', async () => {
  const { tuner, hear } = tuning();
  await hear(pluck({ hz: 110, seconds: 1, oddDecay: 5, peak: 0.5 }));
  expect(tuner.reading!.name).toBe('A2');
});

describe.each([50.05, 59.95])('in hum at %f Hz and its harmonics', (mainsHz) => {
  const seconds = 1.3;
  /** −50 dBFS RMS. */
  const hum = mixed(
    ...[3.6, 1.6, 2, 0.5, 0.9].map((size, k) => sine((k + 1) * mainsHz, seconds * RATE, size / 1000)),
  );

  it.each([21, 30, 33, 45, 55, 64])('note %i keeps its name and its cents as it dies away', async (note) => {
    const { tuner, hear } = tuning();
    const readings: TunerReading[] = [];
    tuner.onChange(() => tuner.reading && readings.push(tuner.reading));
    const string = pluck({ hz: hzOf(note), seconds }).map((x, n) => x * Math.exp((-2 * n) / RATE));
    await hear(mixed(string, hum));
    expect(new Set(readings.map((reading) => reading.note))).toEqual(new Set([note]));
    expect(Math.max(...readings.map(({ cents }) => Math.abs(cents)))).toBeLessThan(3);
  });
});

it.each([
  ['hum', () => sine(60, RATE / 2, 0.003)],
  ['noise', () => noise(2, RATE / 2, 0.1)],
  ['a chord', () => mixed(...[45, 52, 55, 60, 63].map((note) => pluck({ hz: hzOf(note), fundamental: 1 })))],
])('shows no note for %s', async (_, sound) => {
  const { store, tuner, hear } = tuning();
  store.set({ trim: 18 }, 'test');
  await hear(sound());
  expect(tuner.reading).toBeNull();
});

it('reads nothing while it is off, unless it is asked', async () => {
  const { store, tuner, audio, hear } = tuning();
  store.set({ tuner: 0 }, 'test');
  const reads = vi.spyOn(audio.tap!, 'latest');
  await hear(sine(220, 0.3 * RATE, 0.1));
  expect(reads).not.toHaveBeenCalled();
  expect(tuner.listen()!.name).toBe('A3');
  expect(tuner.reading).toBeNull();
});

it('gives OSC its note, cents and needle, and neutral values without a note', async () => {
  const { pedal, hear } = tuning();
  const read = () =>
    Object.fromEntries(tunerMethods(pedal).map((method) => [method.address, method.read!()[0]]));
  expect(read()).toMatchObject({
    '/sallen/tuner/note': '',
    '/sallen/tuner/needle': 0.5,
    '/sallen/tuner/hz': 0,
  });
  await hear(sine(hzOf(42.25), 0.3 * RATE, 0.1));
  expect(read()).toMatchObject({
    '/sallen/tuner/note': 'F#2',
    '/sallen/tuner/display': 'F#2 +25',
    '/sallen/tuner/cents': expect.closeTo(25, 0),
    '/sallen/tuner/needle': expect.closeTo(0.75, 2),
  });
});
