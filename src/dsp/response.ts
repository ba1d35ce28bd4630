import {
  LEAST_DAMPING,
  MAX_CUTOFF_OF_RATE,
  MIN_CUTOFF_HZ,
  secondDamping,
  secondLevel,
  secondPeak,
  withRegen,
} from './common/circuits.js';
import { clamp } from './parameters/scale.js';
import type { ParameterValues } from './parameters/table.js';

type Shape = Pick<ParameterValues, 'cutoff' | 'q' | 'mode' | 'band' | 'mix' | 'level' | 'poles' | 'regen'>;
type Complex = readonly [real: number, imaginary: number];

function times([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

/** One circuit's response at `x` times its cutoff, with the damping `d`. */
function circuit(mode: number, band: number, d: number, x: number): Complex {
  const size = (1 - x * x) ** 2 + (d * x) ** 2;
  const zeros: Complex = [1 - mode - mode * x * x, 2 * (1 - mode) * mode * band * d * x];
  return times(zeros, [(1 - x * x) / size, (-d * x) / size]);
}

/**
 * The linear gain of filter, mix and level at `hz`, with the controls at rest. It is that of a quiet signal:
 * `regen` sharpens the peak up to that of the highest `q`, and `drive` is left out.
 */
export function responseAt(shape: Shape, hz: number, rate: number): number {
  const { cutoff, q, mode, band, mix, level, regen } = shape;
  const warp = (frequency: number): number => Math.tan((Math.PI * frequency) / rate);
  const x = warp(Math.min(hz, 0.4999 * rate)) / warp(clamp(cutoff, MIN_CUTOFF_HZ, MAX_CUTOFF_OF_RATE * rate));
  const fourPoles = shape.poles > 0;
  const d = Math.max(LEAST_DAMPING, withRegen(1 / q, regen));
  let wet = circuit(mode, fourPoles ? band / secondPeak(d, mode) : band, d, x);
  if (fourPoles) {
    const second = secondDamping(d, mode);
    wet = times(wet, times(circuit(mode, d / second, second, x), [secondLevel(mode), 0]));
  }
  return 10 ** (level / 20) * Math.hypot(mix * wet[0] + 1 - mix, mix * wet[1]);
}
