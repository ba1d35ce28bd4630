import { describe, expect, it } from 'vitest';
import { BLOCK, Part, type Slots } from '../../support/probe.js';
import { noise, RATE, seededRandom, signal, sine } from '../../support/signals.js';
import { centsBetween, hzOf, joined, mixed, normalised, pluck, type Pluck } from '../../support/strings.js';

const [GUITAR, BASS] = [1, 2];
const silence = (seconds: number) => new Float32Array(Math.round(seconds * RATE));
const chord = (notes: number[], seconds: number) =>
  mixed(
    ...notes.map((note, n) => joined(silence(0.006 * n), pluck({ hz: hzOf(note), fundamental: 1, seconds }))),
  );

/** It comes in over 2 ms and is stopped over 5, so that no click gives it away. */
function played(how: Pluck) {
  const ease = (share: number) => Math.sin((Math.PI / 2) * Math.min(1, share)) ** 2;
  return pluck(how).map((x, n, { length }) => x * ease(n / 96) * ease((length - n) / 240));
}

/** What is known after each block. */
function listen(samples: Float32Array, slots: Slots = {}) {
  const part = new Part('follower', slots);
  return Array.from({ length: Math.floor(samples.length / BLOCK) }, (_, block) => {
    part.run(samples.subarray(block * BLOCK, (block + 1) * BLOCK));
    const [hz, sure, onsets] = (['pitchHz', 'sure', 'onsets'] as const).map((name) => part.state(name));
    return { ms: (1000 * BLOCK * (block + 1)) / RATE, hz, sure, onsets };
  });
}

const onsetsIn = (samples: Float32Array, slots?: Slots) => listen(samples, slots).at(-1)!.onsets;

describe.each([
  { follow: BASS, line: [28, 31, 33, 45, 33, 28, 40, 38, 35, 47, 29, 36] },
  { follow: GUITAR, line: [40, 52, 45, 64, 52, 53, 76, 43, 55, 57, 69, 47] },
])('sixteenths at 150 bpm of unequal loudness, with follow $follow', ({ follow, line }) => {
  it.each([-6, -18, -30])('each have an onset, then their note and no other, at %i dBFS', (level) => {
    const random = seededRandom(7);
    const peak = () => 10 ** ((level - 10 * random()) / 20);
    const notes = line.map((note) => played({ hz: hzOf(note), seconds: 0.1, peak: peak() }));
    const heard = listen(joined(...notes), { follow });
    const lates = line.map((note, n) => {
      const during = heard.slice(75 * n, 75 * (n + 1));
      const isWrong = ({ hz }: { hz: number }) => !(Math.abs(centsBetween(hz, hzOf(note))) < 50);
      expect(during.at(-1)!.onsets).toBe(n + 1);
      expect(
        during.filter(({ ms }) => ms > 100 * n + 10 + 2000 / hzOf(note) && ms < 100 * n + 95).filter(isWrong),
      ).toEqual([]);
      expect(during.filter(({ sure }) => sure).filter(isWrong).length * BLOCK).toBeLessThan(0.01 * RATE);
      expect(during[66].sure).toBe(1);
      return during.find(({ onsets }) => onsets > n)!.ms - 100 * n;
    });
    expect(lates.toSorted((a, b) => a - b)[line.length / 2]).toBeLessThan(10);
  });

  it('and a hammer-on 15 dB down is known within 50 ms', () => {
    const [from, to] = [0, 2].map((up) => hzOf(line[2] + up));
    const input = joined(played({ hz: from, seconds: 0.2 }), played({ hz: to, seconds: 0.06, peak: 0.022 }));
    expect(Math.abs(centsBetween(listen(input, { follow })[187].hz, to))).toBeLessThan(20);
  });
});

describe('there is one onset in', () => {
  const vibrato = (hz: number) => (t: number) => hz * 2 ** (Math.sin(2 * Math.PI * 6 * t) / 30);

  it.each([
    ['a low B', () => played({ hz: 30.9, seconds: 1 })],
    ['a bass note with vibrato', () => played({ hz: vibrato(55), seconds: 1 })],
    ['a guitar note with vibrato', () => played({ hz: vibrato(330), seconds: 1 })],
    ['two strings that beat', () => mixed(played({ hz: 196, seconds: 1 }), played({ hz: 198, seconds: 1 }))],
    ['a strummed chord', () => chord([40, 47, 52, 56, 59, 64], 1)],
  ])('%s', (_, sound) => expect(onsetsIn(sound())).toBe(1));

  it('a note that is stopped, in hum and hiss', () => {
    const input = joined(silence(0.2), played({ hz: 110 }), silence(0.4));
    expect(onsetsIn(mixed(input, sine(50, RATE, 0.001), noise(1, RATE, 0.0005)))).toBe(1);
  });
});

it('trigger.sensitivity and trim together say how quiet an onset may be', () => {
  const faint = played({ hz: 220, peak: 0.0003 });
  expect(onsetsIn(faint)).toBe(0);
  expect(onsetsIn(faint, { trim: 12, 'trigger.sensitivity': 12 })).toBe(1);
  expect(onsetsIn(played({ hz: 220, peak: 0.005 }), { 'trigger.sensitivity': -24 })).toBe(0);
});

describe.each([
  [GUITAR, 45],
  [BASS, 40],
])('with follow %i', (follow, root) => {
  const scrape = (seed: number) => {
    const white = noise(seed, 0.1 * RATE, 1);
    let dull = 0;
    return normalised(
      white.map((x, n) => (dull += 0.03 * (x - dull)) * Math.exp(-n / 1500)),
      0.25,
    );
  };

  it.each([
    ['a rest with hum', () => signal(0.5 * RATE, (n) => 0.004 * Math.sin((2 * Math.PI * 60 * n) / RATE))],
    ['scrapes', () => joined(...[1, 2, 3, 4].map(scrape))],
    ['a power chord', () => chord([root, root + 7], 0.4)],
    ['a major chord', () => chord([root + 12, root + 16, root + 19], 0.4)],
    ['a minor chord', () => chord([root, root + 7, root + 12, root + 15], 0.4)],
  ])('it is sure of a note, and within 30 ms not of %s', (_, after) => {
    const heard = listen(joined(played({ hz: hzOf(root + 2), seconds: 0.2 }), after()), { follow });
    expect(heard.filter(({ ms, sure }) => ms > 60 && ms < 195 && !sure)).toEqual([]);
    expect(heard.filter(({ ms, sure }) => ms > 230 && sure)).toEqual([]);
  });

  it('it stays sure through a bend of a tone', () => {
    const hz = (t: number) => hzOf(root + 2 * Math.min(1, Math.max(0, (t - 0.15) / 0.15)));
    expect(listen(pluck({ hz }), { follow }).filter(({ ms, sure }) => ms > 60 && !sure)).toEqual([]);
  });
});
