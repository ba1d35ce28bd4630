import { MAX_CUTOFF_OF_RATE, MIN_CUTOFF_HZ } from './filter.js';
import type { ParameterValues } from '../parameters/table.js';
import { clamp } from '../parameters/scale.js';

type Shape = Pick<ParameterValues, 'cutoff' | 'q' | 'mode' | 'band' | 'mix' | 'level'>;

/** The linear gain of filter, mix and level at `hz`, with the controls at rest. */
export function responseAt({ cutoff, q, mode, band, mix, level }: Shape, hz: number, rate: number): number {
  const warp = (frequency: number): number => Math.tan((Math.PI * frequency) / rate);
  const x = warp(Math.min(hz, 0.4999 * rate)) / warp(clamp(cutoff, MIN_CUTOFF_HZ, MAX_CUTOFF_OF_RATE * rate));
  const [poleReal, poleImaginary] = [1 - x * x, x / q];
  const real = mix * (1 - mode - mode * x * x) + (1 - mix) * poleReal;
  const imaginary = (mix * 2 * (1 - mode) * mode * band + (1 - mix)) * poleImaginary;
  return (10 ** (level / 20) * Math.hypot(real, imaginary)) / Math.hypot(poleReal, poleImaginary);
}
