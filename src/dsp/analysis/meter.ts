const FALL_SECONDS = 0.3;
/** −120 dBFS, where a falling peak drops to zero. */
const FLOOR = 1e-6;
/** An integer converter's largest sample is a little under 1. */
const FULL_SCALE = 0.999;

/** Keeps each channel's peak, with a falling hold, in an array that the caller owns. */
export class Meter {
  constructor(
    private readonly rate: number,
    private readonly channels: number,
    private readonly peaks: Float32Array,
  ) {}

  /** `samples` are interleaved. Returns whether any reached full scale. */
  measure(samples: Float32Array, frames: number): boolean {
    const { channels, peaks } = this;
    const fall = Math.exp(-frames / (FALL_SECONDS * this.rate));
    let clipped = false;
    for (let c = 0; c < channels; c++) {
      let peak = 0;
      for (let at = c; at < frames * channels; at += channels) {
        const magnitude = Math.abs(samples[at]);
        if (magnitude > peak) peak = magnitude;
      }
      if (peak >= FULL_SCALE) clipped = true;
      const held = Math.max(Math.min(peak, 1), peaks[c] * fall);
      peaks[c] = held < FLOOR ? 0 : held;
    }
    return clipped;
  }
}
