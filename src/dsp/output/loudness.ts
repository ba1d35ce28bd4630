import { BLOCK, TINY } from '../block.js';

/** BS.1770's K-weighting, from first-order parts: two high-passes, and a shelf that adds 4 dB to the treble. */
const HIGH_PASS_HZ = 38;
const SHELF_HZ = 1900;
const SHELF_LIFT = 0.8;

/** Measures the power of some channels, weighted as the ear hears it. */
export class Loudness {
  /** Since `settle`: the sum of squares for each channel. */
  private readonly energies: Float64Array;
  /** The three low-passes of each channel. */
  private readonly lows: Float64Array;
  private readonly highPass: number;
  private readonly shelf: number;
  /** The mean square over all channels, in the block that `settle` last ended. */
  power = NaN;

  constructor(rate: number, channels: number) {
    this.energies = new Float64Array(channels);
    this.lows = new Float64Array(3 * channels);
    this.highPass = 1 - Math.exp((-2 * Math.PI * HIGH_PASS_HZ) / rate);
    this.shelf = 1 - Math.exp((-2 * Math.PI * SHELF_HZ) / rate);
  }

  reset(): void {
    const { energies, lows } = this;
    for (let c = 0; c < energies.length; c++) energies[c] = 0;
    for (let n = 0; n < lows.length; n++) lows[n] = 0;
    this.power = 0;
  }

  /** Hears `channels` as if they had been multiplied by `gains`. */
  run(channels: Float64Array[], gains: Float64Array, frames: number): void {
    const { energies, lows, highPass, shelf } = this;
    for (let c = 0; c < channels.length; c++) {
      const samples = channels[c];
      let energy = energies[c];
      let low1 = lows[3 * c];
      let low2 = lows[3 * c + 1];
      let low3 = lows[3 * c + 2];
      for (let i = 0; i < frames; i++) {
        const once = samples[i] * gains[i] - low1;
        const twice = once - low2;
        const treble = twice - low3;
        low1 += highPass * once;
        low2 += highPass * twice;
        low3 += shelf * treble;
        const weighted = twice + SHELF_LIFT * (twice - low3);
        energy += weighted * weighted;
      }
      energies[c] = energy;
      lows[3 * c] = low1;
      lows[3 * c + 1] = low2;
      lows[3 * c + 2] = low3;
    }
  }

  settle(): void {
    const { energies, lows } = this;
    let sum = 0;
    for (let c = 0; c < energies.length; c++) {
      sum += energies[c];
      energies[c] = 0;
    }
    this.power = sum / (BLOCK * energies.length);
    for (let n = 0; n < lows.length; n++) lows[n] *= Math.abs(lows[n]) < TINY ? 0 : 1;
  }
}
