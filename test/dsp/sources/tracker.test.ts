import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { createProcessor } from '../../support/probe.js';
import { createTargets, SLOT } from '../../../src/dsp/parameters/targets.js';
import { noise, play, RATE, seededRandom, signal, sine } from '../../support/signals.js';
import { centsBetween, hzOf, joined, mixed, normalised, pluck, readingsOf } from '../../support/strings.js';

const [GUITAR, BASS] = [1, 2];
const silence = (seconds: number) => new Float32Array(seconds * RATE);
/** −60 dBFS RMS. */
const hiss = (seconds: number) => noise(3, seconds * RATE, 0.00173);
const hum = (hz: number, seconds: number) => sine(hz, seconds * RATE, 0.00141);

type Readings = ReturnType<typeof readingsOf>;

function worstCents(
  readings: Readings,
  hz: number | ((seconds: number) => number),
  from: number,
  to = Infinity,
) {
  const within = readings.filter(({ seconds }) => seconds >= from && seconds < to);
  expect(within.length).toBeGreaterThan(0);
  const errors = within.map(({ seconds, pitchHz }) =>
    centsBetween(pitchHz, typeof hz === 'number' ? hz : hz(seconds)),
  );
  return Math.max(...errors.map(Math.abs));
}

describe('a stiff string with a weak fundamental', () => {
  const notes = [
    ...[46.25, 55, 82.4, 146.8, 329.6, 784, 1400].map((hz) => ({ follow: GUITAR, hz })),
    ...[27.5, 41.2, 73.4, 196, 500].map((hz) => ({ follow: BASS, hz })),
  ];

  it.each(notes)('is named within two cycles and 15 ms at $hz Hz, loud or quiet', ({ follow, hz }) => {
    for (const peak of [0.5, 0.0316]) {
      const readings = readingsOf(joined(silence(0.1), pluck({ hz, peak, seconds: 0.3 })), { follow });
      expect(worstCents(readings, hz, 0.115 + 2 / hz)).toBeLessThan(50);
      expect(worstCents(readings, hz, 0.3)).toBeLessThan(6);
    }
  });

  it.each([8000, 44_100, 192_000])('is named at a rate of %i Hz', (rate) => {
    for (const [follow, hz] of [
      [GUITAR, 659],
      [BASS, 55],
    ]) {
      const readings = readingsOf(pluck({ hz, rate, seconds: 0.2 }), { follow }, { rate });
      expect(worstCents(readings, hz, 0.15)).toBeLessThan(6);
    }
  });

  it('is named with no fundamental at all, and on top of DC', () => {
    const input = pluck({ hz: 41.2, fundamental: 0 }).map((x) => x + 0.05);
    expect(worstCents(readingsOf(input, { follow: BASS }), 41.2, 0.15)).toBeLessThan(6);
  });

  it('is followed through a line with leaps of an octave and more', () => {
    const line = [40, 52, 45, 64, 52, 53, 76, 43].map(hzOf);
    const readings = readingsOf(joined(...line.map((hz) => pluck({ hz, seconds: 0.2 }))), { follow: GUITAR });
    line.forEach((hz, n) => expect(worstCents(readings, hz, 0.2 * n + 0.06, 0.2 * n + 0.2)).toBeLessThan(50));
  });

  it.each([
    [GUITAR, 110],
    [GUITAR, 330],
    [BASS, 41.2],
  ])('keeps its octave while its odd partials die first (follow %i, %f Hz)', (follow, hz) => {
    const input = mixed(pluck({ hz, seconds: 1.5, oddDecay: 5 }), hiss(1.5));
    expect(worstCents(readingsOf(input, { follow }), hz, 0.1)).toBeLessThan(30);
  });
});

describe.each([
  [GUITAR, 196],
  [BASS, 73.4],
])('with follow %i, from %f Hz', (follow, hz) => {
  const glide = (octaves: number, seconds: number) => (t: number) =>
    hz * 2 ** (octaves * Math.min(1, Math.max(0, (t - 0.15) / seconds)));

  it.each([
    ['vibrato', (t: number) => hz * 2 ** (Math.sin(2 * Math.PI * 6 * t) / 24)],
    ['a bend', glide(1 / 6, 0.15)],
    ['a slide', glide(7 / 12, 0.3)],
  ])('%s is followed within 10 cents, at most 20 ms behind, and without steps', (_, curve) => {
    const readings = readingsOf(pluck({ hz: curve, seconds: 0.6 }), { follow }).slice(75);
    const lates = Array.from({ length: 21 }, (_, ms) => worstCents(readings, (t) => curve(t - ms / 1000), 0));
    expect(Math.min(...lates)).toBeLessThan(10);
    const steps = readings.slice(1).map(({ pitchHz }, n) => centsBetween(pitchHz, readings[n].pitchHz));
    expect(Math.max(...steps.map(Math.abs))).toBeLessThan(12);
  });

  const scratch = (seed: number) => {
    const white = noise(seed, 0.15 * RATE, 1);
    let dull = 0;
    return normalised(
      white.map((x, n) => (dull += 0.1 * (x - dull)) * Math.exp(-n / 1500)),
      0.25,
    );
  };
  const chord = (notes: number[]) => mixed(...notes.map((note) => pluck({ hz: hzOf(note), fundamental: 1 })));

  it.each([
    ['silence', () => silence(0.4)],
    ['hum and hiss', () => mixed(hum(50, 0.5), hiss(0.5))],
    ['muted scratches', () => joined(...[1, 2, 3, 4].map(scratch))],
    ['a minor chord', () => chord([45, 52, 55, 60, 64])],
    ['a diminished chord', () => chord([43, 49, 52, 58])],
  ])('the note is held through %s', (_, after) => {
    const readings = readingsOf(joined(pluck({ hz, seconds: 0.25 }), silence(0.05), after()), { follow });
    expect(worstCents(readings, hz, 0.1)).toBeLessThan(25);
  });

  it.each([50, 60])('hum at %i Hz and hiss give no note, even with trim up', (mainsHz) => {
    for (const input of [hum(mainsHz, 0.6), mixed(hum(mainsHz, 0.6), hiss(0.6))]) {
      const heard = [0, 24].flatMap((trim) =>
        readingsOf(input, { follow, trim }).map(({ pitchHz }) => pitchHz),
      );
      expect(new Set(heard)).toEqual(new Set([0]));
    }
  });
});

it('trim lets a very quiet instrument be heard', () => {
  const input = pluck({ hz: 220, peak: 0.002 });
  expect(readingsOf(input, { follow: GUITAR }).at(-1)!.pitchHz).toBe(0);
  expect(worstCents(readingsOf(input, { follow: GUITAR, trim: 24 }), 220, 0.2)).toBeLessThan(5);
});

it.each([
  ['on the right alone', 0],
  ['on both sides in opposite phase', -1],
])('an instrument %s is heard', (_, left) => {
  const mono = pluck({ hz: 110, seconds: 0.2 });
  const stereo = signal(2 * mono.length, (n) => mono[n >> 1] * (n % 2 ? 1 : left));
  expect(worstCents(readingsOf(stereo, { follow: GUITAR }, { channels: 2 }), 110, 0.1)).toBeLessThan(6);
});

describe('sync', () => {
  const input = joined(silence(0.1), pluck({ hz: 110, seconds: 0.3 }));
  const values = { sync: 1, ratio: 3, cutoff: 700, note: 69 };

  it('stays at the cutoff until the input has a note, then takes that and not the key', () => {
    const readings = readingsOf(input, { ...values, follow: GUITAR });
    expect(readings[70].cutoffHz).toBeCloseTo(700, 1);
    expect(readings.at(-1)!.cutoffHz).toBeCloseTo(330, -0.5);
  });

  it('takes the key and not the input while follow is notes', () => {
    expect(readingsOf(input, values).at(-1)!.cutoffHz).toBeCloseTo(1320, 1);
  });

  it('sounds the same to the bit however the stream is cut up', () => {
    const random = seededRandom(5);
    const playing = { values: { ...values, follow: GUITAR } };
    expect(play(input, { ...playing, block: () => 1 + Math.floor(200 * random()) })).toEqual(
      play(input, playing),
    );
  });

  it('leaves the sound alone, and adds no delay, while it is off', () => {
    expect(play(input, { values: { follow: BASS } })).toEqual(play(input));
  });
});

it("follows the demo's riff by ear", () => {
  const riff = createProcessor({ rate: RATE, inputChannels: 0, outputChannels: 1 });
  riff.reset(createTargets());
  const input = silence(2);
  const notes = Array.from({ length: input.length / 64 }, (_, block) => {
    riff.exports.play(64, false, false);
    input.set(riff.input.subarray(0, 64), 64 * block);
    return riff.targets[SLOT.note];
  });
  const readings = readingsOf(input, { follow: GUITAR });
  for (let step = 0; step < 8; step++) {
    const hz = hzOf(notes[Math.round(((step + 0.5) / 4) * (RATE / 64))]);
    expect(worstCents(readings, hz, step / 4 + 0.05, step / 4 + 0.24)).toBeLessThan(25);
  }
});

// Their names give the note, and their spectra the octave.
it.each([
  ['bass_hard_c', BASS, 36],
  ['bass_thick_c', BASS, 36],
  ['bass_woodsy_c', BASS, 36],
  ['guit_harmonics', GUITAR, 71],
])("finds the note of Sonic Pi's %s", (name, follow, note) => {
  const decode = [
    `/usr/share/sonic-pi/samples/${name}.flac`,
    '-t',
    'f32',
    '-r',
    `${RATE}`,
    '-',
    'remix',
    '1',
    'trim',
    '0',
    '0.6',
  ];
  const samples = new Float32Array(new Uint8Array(execFileSync('sox', ['-V1', ...decode])).buffer);
  expect(worstCents(readingsOf(normalised(samples, 0.125), { follow }), hzOf(note), 0.45)).toBeLessThan(50);
});
