import { describe, expect, test } from 'vitest';
import { READING } from '../../../src/dsp/parameters/readings.js';
import { createProcessor, targetsOf } from '../../support/probe.js';
import { channelOf, minus, peakOf, seededRandom, signal } from '../../support/signals.js';

const RATE = 2000;
/** A sample, for a time in seconds. */
type Source = (t: number) => number;

const gain = (dBFS: number) => 10 ** (dBFS / 20);
const silence: Source = () => 0;
const tone =
  (dBFS: number, hz = 220): Source =>
  (t) =>
    gain(dBFS) * Math.sin(2 * Math.PI * hz * t);
/** A note each second, which fades by 20 dB. */
const plucks =
  (dBFS: number, hz = 110): Source =>
  (t) =>
    tone(dBFS - 20 * (t % 1), hz)(t);
const between =
  (from: number, to: number, source: Source): Source =>
  (t) =>
    t >= from && t < to ? source(t) : 0;
const sum =
  (...sources: Source[]): Source =>
  (t) =>
    sources.reduce((total, source) => total + source(t), 0);
function hiss(dBFS: number): Source {
  const random = seededRandom(1);
  return () => gain(dBFS) * (2 * random() - 1);
}

function route(sources: Source[], seconds: number, { mayRoute = true, block = () => 40 as number } = {}) {
  const channels = sources.length;
  const input = signal(seconds * RATE * channels, (at) =>
    sources[at % channels](Math.floor(at / channels) / RATE),
  );
  const output = input.slice();
  const engine = createProcessor({
    rate: RATE,
    inputChannels: channels,
    outputChannels: 2,
    findInput: mayRoute,
  });
  const { readings } = engine;
  /** Each input that went to both sides, with 0 for stereo, and when. */
  const changes: { input: number; seconds: number }[] = [];
  engine.reset(targetsOf({}));
  for (let at = 0; at < seconds * RATE;) {
    const frames = Math.min(block(), 2048, seconds * RATE - at);
    engine.input.set(input.subarray(at * channels, (at + frames) * channels));
    engine.exports.play(frames, false, false);
    output.set(engine.input.subarray(0, frames * channels), at * channels);
    at += frames;
    const routed = readings[READING.routesAlone] ? readings[READING.aloneInput] : 0;
    if (routed !== (changes.at(-1)?.input ?? 0)) changes.push({ input: routed, seconds: at / RATE });
  }
  const [left, right] = [0, 1].map((side) => channelOf(output, side, channels));
  return { input, output, left, right, changes, routes: changes.map((change) => change.input), readings };
}

describe('a guitar goes to both sides within 4 s', () => {
  const idle: [string, Source][] = [
    ['silence', silence],
    ['hiss', hiss(-50)],
    ['hum', sum(tone(-40, 50), hiss(-60))],
    ['an offset', () => 0.05],
    ['the crack of a plug', between(1, 1.02, hiss(-3))],
    ['damaged samples', (t) => (t % 1 < 0.01 ? Infinity : NaN)],
  ];

  test.each(idle.flatMap(([name, source]) => [-6, -30].map((dBFS) => [dBFS, name, source] as const)))(
    'at %i dBFS, beside %s, and stays there through a pause',
    (dBFS, _, source) => {
      const { changes, routes } = route([source, between(0, 5, plucks(dBFS))], 12);
      expect(routes).toEqual([2]);
      expect(changes[0].seconds).toBeLessThan(4);
    },
  );

  test('beside its own crosstalk, 30 dB down', () => {
    expect(route([plucks(-1), plucks(-31)], 4).routes).toEqual([1]);
  });

  test('with no click, and its own side never changes', () => {
    const { input, left, right } = route([tone(-12, 20), silence], 4);
    const guitar = channelOf(input, 0);
    expect(peakOf(minus(left, guitar))).toBeLessThan(1e-7);
    expect(right.slice(-RATE / 2)).toEqual(guitar.slice(-RATE / 2));
    const steepest = (samples: Float32Array) => peakOf(minus(samples.subarray(1), samples));
    expect(steepest(right)).toBeLessThan(1.3 * steepest(guitar));
  });
});

describe('it returns to stereo', () => {
  test.each([-6, -30])('within 0.2 s when the other input is played at %i dBFS, and stays so', (dBFS) => {
    const other = between(5, 99, plucks(dBFS, 330));
    const { input, right, routes } = route([plucks(-12), other], 12);
    expect(routes).toEqual([1, 0]);
    expect(right.slice(5.2 * RATE)).toEqual(channelOf(input, 1).slice(5.2 * RATE));
  });

  test('for drum hits of 30 ms', () => {
    const drums: Source = (t) => (t > 5 && t % 0.25 < 0.03 ? tone(-12)(t) : 0);
    expect(route([plucks(-12), drums], 6).routes).toEqual([1, 0]);
  });

  test('only for a moment when a hum sets in', () => {
    expect(route([plucks(-20), between(5, 99, tone(-44, 60))], 10).routes).toEqual([1, 0, 1]);
  });

  test('only for a moment after each of many knocks', () => {
    const knocks: Source = (t) => (t > 4 && t % 5 < 0.5 ? tone(-20, 70)(t) : 0);
    expect(route([tone(-12), knocks], 39).routes.join('')).toBe(`${'10'.repeat(7)}1`);
  });

  test('and follows a guitar that was moved to the other input', () => {
    expect(route([between(0, 5, plucks(-12)), between(6, 99, plucks(-12))], 28).routes).toEqual([1, 0, 2]);
  });
});

test.each<[string, Source[]]>([
  ['hum alone', [tone(-40, 50), silence]],
  ['a synth that starts with 2.5 s on one side', [tone(-12), between(2.5, 99, tone(-12))]],
  ['a synth that is panned hard for 25 s', [tone(-12), between(0, 3, tone(-12))]],
  [
    'a synth that is panned hard for 10 s after its first note',
    [between(0, 11.5, tone(-12)), between(0, 1.5, tone(-12))],
  ],
  [
    'a synth that jumps from side to side',
    [0, 2].map((start) => (t) => ((t + start) % 4 < 2 ? tone(-12)(t) : 0)),
  ],
  ['a synth that leans to one side by 20 dB', [plucks(-6), plucks(-26)]],
])('%s stays stereo, to the bit', (_, sources) => {
  const { input, output, routes } = route(sources, 28);
  expect(routes).toEqual([]);
  expect(peakOf(minus(output, input))).toBe(0);
});

describe('on a card with more inputs', () => {
  test('a guitar in the third is found', () => {
    const { input, left, right, routes } = route([hiss(-70), silence, plucks(-18), silence, silence], 4);
    expect(routes).toEqual([3]);
    for (const side of [left, right]) expect(side.slice(-99)).toEqual(channelOf(input, 2, 5).slice(-99));
  });

  test("a loopback of the guitar, or of another program's sound, is not taken for a second player", () => {
    const loopback = sum(between(0, 4, tone(-12)), between(5, 99, plucks(-12)));
    expect(route([between(5, 10, plucks(-18)), silence, loopback, loopback], 14).routes).toEqual([1]);
  });

  test('a loopback that was taken for an instrument is dropped as soon as its other side answers', () => {
    const { changes, routes } = route([silence, silence, tone(-12), between(3.1, 99, tone(-12))], 4);
    expect(routes).toEqual([3, 0]);
    expect(changes[1].seconds).toBeLessThan(3.2);
  });
});

test('where it may not route, it names the input and changes no sample', () => {
  const { input, output, readings } = route([silence, plucks(-18)], 4, { mayRoute: false });
  expect(readings[READING.aloneInput]).toBe(2);
  expect(peakOf(minus(output, input))).toBe(0);
});

test('the output does not depend on the block size', () => {
  const random = seededRandom(5);
  const [whole, ...cut] = [() => 9 * RATE, () => 1, () => 1 + Math.floor(300 * random())].map(
    (block) => route([plucks(-12), between(4, 9, plucks(-12, 300))], 5, { block }).output,
  );
  for (const output of cut) expect(peakOf(minus(output, whole))).toBe(0);
});
