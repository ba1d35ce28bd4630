/** The sound's frequency response, from the filters' equations. The panel draws it. */

import {
  LEAST_DAMPING,
  MAX_CUTOFF_OF_RATE,
  MIN_CUTOFF_HZ,
  secondDamping,
  secondLevel,
  secondPeak,
  withRegen,
} from './common/circuits.js';
import { FORMANT_GAINS, formantHz, formantWidth, UNSCALED_HZ } from './common/vowels.js';
import { clamp } from './parameters/scale.js';
import { chosen, type ParameterValues } from './parameters/table.js';

type Complex = readonly [real: number, imaginary: number];
/** So much of a circuit's low-pass, band-pass and high-pass. */
type TapWeights = readonly [low: number, band: number, high: number];
/** The response of a circuit with these taps, cutoff and damping, at the frequency in question. */
type CircuitShape = (taps: TapWeights, cutoffHz: number, damping: number) => Complex;

const TAPS: Record<string, TapWeights> = {
  lowpass: [1, 0, 0],
  bandpass: [0, 1, 0],
  highpass: [0, 0, 1],
  notch: [1, 0, 1],
  allpass: [1, -1, 1],
};

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const scaled = ([a, b]: Complex, gain: number): Complex => [gain * a, gain * b];

function circuitAt(hz: number, rate: number): CircuitShape {
  const warp = (frequency: number): number => Math.tan((Math.PI * frequency) / rate);
  return ([low, band, high], cutoffHz, d) => {
    const x =
      warp(Math.min(hz, 0.4999 * rate)) / warp(clamp(cutoffHz, MIN_CUTOFF_HZ, MAX_CUTOFF_OF_RATE * rate));
    const size = (1 - x * x) ** 2 + (d * x) ** 2;
    return times([low - high * x * x, band * d * x], [(1 - x * x) / size, (-d * x) / size]);
  };
}

function morph(mode: number, band: number): TapWeights {
  return [1 - mode, 2 * (1 - mode) * mode * band, mode];
}

function firstFilter(values: ParameterValues, circuit: CircuitShape): Complex {
  const { cutoff, q, mode, band, regen, poles } = values;
  const d = Math.max(LEAST_DAMPING, withRegen(1 / q, regen));
  const response = chosen(values, 'response');
  if (response !== 'morph') {
    const two = circuit(TAPS[response], cutoff, d);
    return poles ? times(two, two) : two;
  }
  if (!poles) return circuit(morph(mode, band), cutoff, d);
  const second = secondDamping(d, mode);
  const first = circuit(morph(mode, band / secondPeak(d, mode)), cutoff, d);
  return scaled(times(first, circuit(morph(mode, d / second), cutoff, second)), secondLevel(mode));
}

/** Before `cutoff` scales them. */
function formants(values: ParameterValues): number[] {
  return FORMANT_GAINS.map((_, index) => {
    const [from, to] = [values['vowel.from'], values['vowel.to']].map((vowel) => formantHz(vowel, index));
    return from * (to / from) ** values['vowel.position'];
  });
}

/** Where the sound has its peaks or notches: the three formants, or the cutoff of each filter that is in use. */
export function cutoffsOf(values: ParameterValues): number[] {
  const { cutoff } = values;
  if (chosen(values, 'response') === 'vowel')
    return formants(values).map((hz) => (hz * cutoff) / UNSCALED_HZ);
  return values['filter2.routing'] ? [cutoff, cutoff * 2 ** values['filter2.offset']] : [cutoff];
}

function filters(values: ParameterValues, circuit: CircuitShape): Complex {
  const cutoffs = cutoffsOf(values);
  if (chosen(values, 'response') === 'vowel') {
    return formants(values)
      .map((hz, index) =>
        circuit([0, FORMANT_GAINS[index], 0], cutoffs[index], formantWidth(index) / hz / values.q),
      )
      .reduce(plus);
  }
  const first = firstFilter(values, circuit);
  if (cutoffs.length === 1) return first;
  const second = circuit(TAPS[chosen(values, 'filter2.response')], cutoffs[1], 1 / values['filter2.q']);
  return (chosen(values, 'filter2.routing') === 'series' ? times : plus)(first, second);
}

function withLows(sound: Complex, values: ParameterValues, circuit: CircuitShape): Complex {
  if (values['lows.level'] === 0) return sound;
  const [low, all] = [TAPS.lowpass, TAPS.allpass].map((taps) =>
    circuit(taps, values['lows.cutoff'], Math.SQRT2),
  );
  const missing = scaled(plus([1, 0], scaled(sound, -1)), values['lows.level']);
  return plus(times(all, sound), times(times(low, low), missing));
}

/**
 * The linear gain of the filters, mix, lows and level at `hz`, with the controls at rest. It is that of a quiet signal:
 * `regen` sharpens the peak up to that of the highest `q`, and `drive` and the voices are left out.
 */
export function responseAt(values: ParameterValues, hz: number, rate: number): number {
  const circuit = circuitAt(hz, rate);
  const mixed = plus(scaled(filters(values, circuit), values.mix), [1 - values.mix, 0]);
  return 10 ** (values.level / 20) * Math.hypot(...withLows(mixed, values, circuit));
}
