import { rate } from '../core/stream';

const FALL_SECONDS: f64 = 0.3;
/** −120 dBFS, where a falling peak drops to zero. */
const FLOOR: f32 = 1e-6;
/** An integer converter's largest sample is a little under 1. */
const FULL_SCALE: f32 = 0.999;

/**
 * Keeps the peak of each of the interleaved channels, with a falling hold, in `peaks` from `first` on. Returns whether
 * any sample reached full scale.
 */
export function measure(
  samples: StaticArray<f32>,
  channels: i32,
  frames: i32,
  peaks: StaticArray<f32>,
  first: i32,
): bool {
  const fall = f32(Math.exp(-f64(frames) / (FALL_SECONDS * rate)));
  let clipped = false;
  for (let c = 0; c < channels; c++) {
    let peak: f32 = 0;
    for (let at = c; at < frames * channels; at += channels)
      if (abs(samples[at]) > peak) peak = abs(samples[at]);
    if (peak >= FULL_SCALE) clipped = true;
    const held = max(min(peak, 1), peaks[first + c] * fall);
    peaks[first + c] = held < FLOOR ? 0 : held;
  }
  return clipped;
}
