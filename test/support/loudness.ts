/** A loudness meter after ITU-R BS.1770-4, for one channel at 48 kHz. */

import { RATE } from './signals.js';

/** The standard's two K-weighting stages: b0, b1, b2, a1, a2. */
const STAGES = [
  [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
  [1, -2, 1, -1.99004745483398, 0.99007225036621],
];

export function biquad(samples: ArrayLike<number>, [b0, b1, b2, a1, a2]: number[]): Float64Array {
  const output = new Float64Array(samples.length);
  for (let n = 0, first = 0, second = 0; n < samples.length; n++) {
    output[n] = b0 * samples[n] + first;
    first = b1 * samples[n] - a1 * output[n] + second;
    second = b2 * samples[n] - a2 * output[n];
  }
  return output;
}

/** The mean square of each whole stretch of `frames`. */
export function powersOf(samples: ArrayLike<number>, frames: number): number[] {
  return Array.from({ length: Math.floor(samples.length / frames) }, (_, stretch) => {
    let sum = 0;
    for (let n = stretch * frames; n < (stretch + 1) * frames; n++) sum += samples[n] * samples[n];
    return sum / frames;
  });
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const toLufs = (power: number) => -0.691 + 10 * Math.log10(power);

/** In LUFS: the gated loudness of the whole, and that of its loudest 400 ms. */
export function loudnessOf(samples: ArrayLike<number>) {
  const tenths = powersOf(STAGES.reduce(biquad, samples), RATE / 10);
  const blocks = tenths.slice(3).map((_, n) => mean(tenths.slice(n, n + 4)));
  const audible = blocks.filter((power) => toLufs(power) > -70);
  const gate = mean(audible) / 10;
  return {
    integrated: toLufs(mean(audible.filter((power) => power > gate))),
    loudest: toLufs(Math.max(...blocks)),
  };
}

/** The gain in dB that turned `plain` into `levelled`, for each 50 ms. NaN in silence. */
export function gainsOf(levelled: ArrayLike<number>, plain: ArrayLike<number>): number[] {
  const before = powersOf(plain, RATE / 20);
  return powersOf(levelled, RATE / 20).map((power, n) => 10 * Math.log10(power / before[n]));
}

/** The peak above 5 kHz in dBFS, through a Butterworth high-pass of the eighth order. */
export function treblePeakDb(samples: ArrayLike<number>): number {
  const angle = (2 * Math.PI * 5000) / RATE;
  const cos = Math.cos(angle);
  const stages = [1, 3, 5, 7].map((pole) => {
    const alpha = Math.sin(angle) * Math.cos((pole * Math.PI) / 16);
    return [(1 + cos) / 2, -1 - cos, (1 + cos) / 2, -2 * cos, 1 - alpha].map((each) => each / (1 + alpha));
  });
  const treble = Float64Array.from(stages.reduce(biquad, samples));
  return 20 * Math.log10(treble.reduce((peak, x) => Math.max(peak, Math.abs(x)), 0));
}
