import { describe, expect, test } from 'vitest';
import { INITIAL_VALUES, PARAMETER } from '../../../src/dsp/parameters/table.js';
import { responseAt } from '../../../src/dsp/response.js';
import { fromNormalised } from '../../../src/dsp/parameters/scale.js';
import { Part } from '../../support/probe.js';
import {
  dB,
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
} from '../../support/signals.js';
import { solveEquations } from './equations.js';
import { readFixture } from './measures.js';

/** A filter whose controls jump to where they are put, one frame at a time. */
function unsmoothedFilter() {
  const filter = new Part('filter', { smoothing: 0 });
  return (x: number, cutoff: number, k: number) => {
    filter.aim({ cutoff, q: 1 / (2 - k) });
    filter.run([x]);
    return { vc1: filter.state('u') / 2 - filter.state('w'), vc2: filter.state('w') / 2 };
  };
}

describe('against the equations taken literally', () => {
  test.each([8000, 44_100, 48_000, 96_000, 192_000])(
    'random knob moves stay within −100 dB at %i Hz',
    (rate) => {
      for (let seed = rate; seed < rate + 3; seed++) {
        const random = seededRandom(seed);
        const knobs = (share: number) =>
          Object.fromEntries(
            (['cutoff', 'q', 'mode', 'band', 'smoothing'] as const)
              .filter(() => random() < share)
              .map((name) => [
                name,
                fromNormalised(PARAMETER[name], (name === 'smoothing' ? 0.5 : 1.1) * random()),
              ]),
          );
        const frames = Array.from({ length: 12 }, () => Math.floor(8000 * random())).sort((a, b) => a - b);
        const playing: Playing = {
          rate,
          values: knobs(1),
          moves: frames.map((frame) => [frame, knobs(0.5)]),
        };
        const input = noise(seed, 12_000);
        const expected = solveEquations(input, playing);
        expect(dB(peakOf(minus(play(input, playing), expected)) / peakOf(expected))).toBeLessThan(-100);
      }
    },
  );

  test('the end of a glide at the sharpest resonance stays within −100 dB', () => {
    const playing: Playing = {
      values: { q: 40, cutoff: 900, smoothing: 1 },
      moves: [[10, { cutoff: 1000 }]],
    };
    const input = sine(1000, 6000);
    const expected = solveEquations(input, playing);
    expect(dB(peakOf(minus(play(input, playing), expected)) / peakOf(expected))).toBeLessThan(-100);
  });

  test('an LFO that drives the cutoff into both limits stays within −100 dB', () => {
    const playing = { values: { cutoff: 500, 'lfo.depth': 6, 'lfo.rate': 300, mode: 0.3 } };
    const input = noise(1, 5000);
    const expected = solveEquations(input, playing, (n) => 6 * Math.sin((2 * Math.PI * 300 * n) / RATE));
    expect(dB(peakOf(minus(play(input, playing), expected)) / peakOf(expected))).toBeLessThan(-100);
  });
});

describe('at rest', () => {
  const gainAt = (hz: number, values: object) =>
    rmsOf(play(sine(hz, RATE), { values }).subarray(RATE / 2)) / (0.01 * Math.SQRT1_2);

  test.each([
    [{ mode: 0, band: 0 }, [1, 5, 0]],
    [{ mode: 0, band: 16 }, [1, 5, 0]],
    [{ mode: 1, band: 3 }, [0, 5, 1]],
    [{ mode: 0.5, band: 0 }, [0.5, 0, 0.5]],
    [{ mode: 0.5, band: 1 }, [0.5, 0.5, 0.5]],
    [{ mode: 0.5, band: 8 }, [0.5, 4, 0.5]],
  ])('%o has the gains %o below, at and above the cutoff', (values, gains) => {
    [4, 1000, 23_000].forEach((hz, i) => expect(gainAt(hz, { ...values, q: 5 })).toBeCloseTo(gains[i], 3));
  });

  test('the curve that the panel draws is the gain that is heard', () => {
    const values = { ...INITIAL_VALUES, cutoff: 3000, q: 7, mode: 0.3, band: 9, mix: 0.6, level: -4 };
    for (const hz of [100, 2500, 3000, 3600, 15_000]) {
      expect(dB(responseAt(values, hz, RATE))).toBeCloseTo(dB(gainAt(hz, values)), 3);
    }
  });
});

test('no movement of the knobs adds energy', () => {
  const random = seededRandom(3);
  for (let round = 0; round < 200; round++) {
    const step = unsmoothedFilter();
    step(1, 3000, 1);
    step(0, 3000, 1);
    let before = Infinity;
    for (let n = 0; n < 100; n++) {
      const { vc1, vc2 } = step(0, 10 * 2400 ** random(), 1.975 * random() ** 0.1);
      const energy = (vc1 + 2 * vc2) ** 2 + vc2 ** 2;
      if (!(energy > 0 && energy <= before * (1 + 1e-12)))
        expect.fail(`Energy went from ${before} to ${energy}.`);
      before = energy;
    }
  }
});

test('an audio-rate sweep that overflows a biquad leaves it bounded', () => {
  const saw = signal(RATE, (n) => 0.1 * (2 * (((110 * n) / RATE) % 1) - 1));
  const output = play(saw, { values: { q: 10, 'lfo.depth': 4, 'lfo.rate': 2000 } });
  expect(peakOf(output)).toBeGreaterThan(0.1);
  expect(peakOf(output)).toBeLessThan(0.5);
});

test.each([
  ['cutoff-falls', -49.9, -69.6],
  ['cutoff-rises', -44.2, -66.1],
  ['resonance-rises', -71.0, -83.3],
  ['audio-rate-sweep', -35.9, -61.0],
])(
  'in %s it follows the simulated circuit to %f dB, or %f dB with the knobs read between frames',
  (name, ...figures) => {
    const rows = readFixture(name);
    const circuit = rows.map((row) => row[4]);
    [0, 0.5].forEach((back, column) => {
      const step = unsmoothedFilter();
      const model = rows.map((row, n) => {
        const knob = (i: number) => row[i] + back * ((rows[n - 1] ?? row)[i] - row[i]);
        return step(row[0], knob(1), knob(2)).vc2;
      });
      expect(Math.abs(dB(rmsOf(minus(model, circuit)) / rmsOf(circuit)) - figures[column])).toBeLessThan(1);
    });
  },
);

test('a decay ends at zero before a state can become denormal', () => {
  const filter = new Part('filter', {});
  const states: number[] = [];
  for (let block = 0; block < 600; block++) {
    filter.run(signal(64, () => Number(block === 0)));
    states.push(filter.state('u'), filter.state('w'));
  }
  expect(states.filter((x) => x !== 0 && Math.abs(x) < 1e-37)).toEqual([]);
  expect(states.slice(-2)).toEqual([0, 0]);
});
