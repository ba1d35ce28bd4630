import { describe, expect, test } from 'vitest';
import { biquad } from '../../support/loudness.js';
import { dB, minus, noise, peakOf, play, type Playing, RATE, signal, sine } from '../../support/signals.js';
import { slot, sound } from '../../support/sound.js';
import { partial } from './measures.js';

/** The numerators of H(s), over s² + s/Q + 1: the terms in s², in s/Q and in 1. */
const NUMERATORS = {
  lowpass: [0, 0, 1],
  bandpass: [0, 1, 0],
  highpass: [1, 0, 0],
  notch: [1, 0, 1],
  allpass: [1, -1, 1],
};
type Name = keyof typeof NUMERATORS;

/** By the bilinear transform, warped so that the cutoff is exact. */
function ideal(samples: ArrayLike<number>, name: Name, hz: number, q: number, rate = RATE) {
  const k = 1 / Math.tan((Math.PI * hz) / rate);
  const inZ = ([a, b, c]: number[]) => [
    a * k * k + (b * k) / q + c,
    2 * (c - a * k * k),
    a * k * k - (b * k) / q + c,
  ];
  const [a0, ...poles] = inZ([1, 1, 1]);
  return biquad(
    samples,
    [...inZ(NUMERATORS[name]), ...poles].map((term) => term / a0),
  );
}

const HISS = noise(1, 6000, 0.05);
const errorDb = (heard: ArrayLike<number>, expected: ArrayLike<number>) =>
  dB(peakOf(minus(heard, expected)) / peakOf(expected));

describe.each([44_100, 96_000])('at %i Hz, within −100 dB of H(s)', (rate) => {
  const hear = (settings: string) => play(HISS, { rate, values: sound(`cutoff=700 q=7 ${settings}`) });

  test.each<Name>(['bandpass', 'allpass'])('%s, with two poles and with four', (name) => {
    const once = ideal(HISS, name, 700, 7, rate);
    expect(errorDb(hear(`response=${name} mode=0.3`), once)).toBeLessThan(-100);
    expect(
      errorDb(hear(`response=${name} mode=0.3 poles=four`), ideal(once, name, 700, 7, rate)),
    ).toBeLessThan(-100);
  });

  test.each(Object.keys(NUMERATORS) as Name[])('filter 2 as a %s, in series and in parallel', (name) => {
    const second = `filter2.response=${name} filter2.offset=1.5 filter2.q=3`;
    const first = ideal(HISS, 'lowpass', 700, 7, rate);
    const [after, beside] = [first, HISS].map((input) => ideal(input, name, 700 * 2 ** 1.5, 3, rate));
    expect(errorDb(hear(`${second} filter2.routing=series`), after)).toBeLessThan(-100);
    expect(
      errorDb(
        hear(`${second} filter2.routing=parallel`),
        first.map((x, n) => x + beside[n]),
      ),
    ).toBeLessThan(-100);
  });
});

/** The gain at any frequency, from the response to an impulse that is too small to saturate. */
function gainsOf(settings: string) {
  const response = play(
    signal(RATE / 5, (n) => (n === 0 ? 1e-4 : 0)),
    { values: sound(settings) },
  );
  return (hz: number) => dB((partial(response, hz).size * response.length) / 2e-4);
}

/** Of frequencies 0.5 % apart, within a share of `hz`, the one with the highest score. */
function best(hz: number, within: number, score: (hz: number) => number) {
  const tried = Array.from({ length: 1 + 400 * within }, (_, n) => hz * (1 - within + n / 200));
  return tried.map((each) => [each, score(each)]).reduce((a, b) => (b[1] > a[1] ? b : a))[0];
}

test.each([
  'poles=four',
  'filter2.routing=series filter2.response=allpass filter2.offset=0 filter2.q=0.5',
  'poles=four drive=0.01',
])('a phaser with %s has notches 40 dB deep at 0.414 and 2.414 times the cutoff', (settings) => {
  const gain = gainsOf(`response=allpass q=0.5 mix=0.5 cutoff=800 ${settings}`);
  for (const hz of [0.414 * 800, 2.414 * 800]) {
    const notch = best(hz, 0.05, (each) => -gain(each));
    expect(Math.abs(notch / hz - 1)).toBeLessThan(0.02);
    expect(gain(notch)).toBeLessThan(-40);
  }
  expect(gain(800)).toBeCloseTo(0, 1);
});

describe('vowels', () => {
  const expectFormants = (settings: string, formants: number[]) => {
    const gain = gainsOf(`response=vowel ${settings}`);
    for (const hz of formants) expect(Math.abs(best(hz, 0.06, gain) / hz - 1)).toBeLessThan(0.05);
  };

  test.each([
    ['ee', 267, 2294, 2937],
    ['eh', 526, 1854, 2481],
    ['ah', 718, 1091, 2442],
    ['aw', 568, 836, 2403],
    ['oo', 307, 876, 2239],
  ])('%s has its formants at %i, %i and %i Hz, whatever the two filters are set to', (vowel, ...formants) => {
    expectFormants(`vowel.from=${vowel}`, formants);
    expectFormants(
      `vowel.to=${vowel} vowel.position=1 drive=6 regen=1 poles=four filter2.routing=series`,
      formants,
    );
  });

  test('half-way they lie at the geometric means, and the cutoff scales them', () => {
    const means = [267 * 718, 2294 * 1091, 2937 * 2442].map((product) => 1.5 * Math.sqrt(product));
    expectFormants('vowel.from=ee vowel.position=0.5 cutoff=1500', means);
  });

  test.each([2, 8])('at a q of %i the first is 140 Hz / q wide', (q) => {
    const gain = gainsOf(`response=vowel vowel.from=eh q=${q}`);
    expect((gain(526 - 70 / q) + gain(526 + 70 / q)) / 2 - gain(526)).toBeCloseTo(-3, 0);
  });
});

describe('lows', () => {
  test.each(['lows.level=1', 'lows.level=0.5', 'lows.level=1 drive=0.01 lows.cutoff=400'])(
    'with a flat filter and %s, the sum is flat',
    (settings) => {
      const gain = gainsOf(`response=allpass cutoff=20000 q=40 ${settings}`);
      expect(peakOf([30, 75, 110, 150, 200, 400, 600, 3000].map(gain))).toBeLessThan(0.1);
    },
  );

  test("are the dry signal's below the crossover, and the filter's above it", () => {
    const [shut, thin] = ['cutoff=20', 'mode=1 cutoff=1000 q=0.707'].map((each) =>
      gainsOf(`${each} lows.level=1`),
    );
    expect(shut(40)).toBeCloseTo(0, 0);
    expect(shut(1200)).toBeLessThan(-60);
    expect(thin(40)).toBeCloseTo(0, 0);
    expect(thin(1000)).toBeCloseTo(-3, 1);
  });
});

test.each([
  'response=bandpass q=5',
  'response=vowel',
  'filter2.routing=parallel filter2.response=highpass filter2.offset=-1',
  'lows.level=1 lows.cutoff=400 mode=1',
  `poles=four mode=0.2 ${slot('pedal>q=0.2')} ${slot('pedal>mode=0.3', 2)} pedal=0.8`,
])('a quiet signal sounds the same driven as clean, with %s', (settings) => {
  const [clean, driven] = ['', 'drive=0.001'].map((drive) => gainsOf(`${settings} ${drive}`));
  expect(peakOf([100, 400, 700, 1000, 2000].map((hz) => driven(hz) - clean(hz)))).toBeLessThan(0.2);
});

test('two quick changes of a choice leave no dip', () => {
  const values = sound('cutoff=20000 filter2.routing=series filter2.offset=-1 filter2.response=lowpass');
  const moves: Playing['moves'] = [
    [2000, sound('filter2.response=notch')],
    [2480, sound('filter2.response=allpass')],
  ];
  const output = play(
    signal(6000, () => 0.1),
    { values, moves },
  );
  expect(peakOf(output.subarray(1000).map((x) => x - 0.1))).toBeLessThan(1e-6);
});

test('the band-pass sings as loudly as the low-pass', () => {
  const output = play(new Float32Array(RATE / 2), { values: sound('response=bandpass regen=1') });
  expect(Math.abs(dB(peakOf(output.subarray(RATE / 4))) + 12)).toBeLessThan(1.5);
});

test('once they are off again, the parts leave no trace', () => {
  const input = sine(300, RATE, 0.1);
  const on = sound('response=vowel filter2.routing=parallel lows.level=1 gate.threshold=-40 sub.level=1');
  const off = sound('response=morph filter2.routing=off lows.level=0 gate.threshold=-90 sub.level=0');
  const heard = play(input, {
    values: on,
    moves: [
      [2000, { response: 1 }],
      [4000, off],
    ],
  });
  expect(heard.subarray(-2000)).toEqual(play(input).subarray(-2000));
});
