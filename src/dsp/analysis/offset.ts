import { BLOCK, TINY } from '../block.js';

const SMOOTHING_HZ = 12;
/** Longer than a cycle of any note. */
const WINDOW_SECONDS = 0.08;
/** −100 dBFS. */
const NEGLIGIBLE = 1e-5;
const SILENT = 1e-12;
/** An input that starts away from 0, and stays this near its first sample for this long, is DC from the start. */
const STILL = 0.005;
const STILL_SECONDS = 0.02;

/**
 * Finds the DC in one channel. A high-pass would also shift the phase of low notes, and so change their peaks.
 * Here the estimate moves only if the smoothed input stays to one side of it for a whole window. A sound
 * without DC keeps crossing it, and leaves it all but unmoved.
 */
export class Offset {
  value = NaN;
  private readonly framePull: number;
  private readonly blockPull: number;
  private readonly windowBlocks: number;
  /** The input after one pole, the sum of that over this block, and the block means after a second pole. */
  private once = NaN;
  private sum = NaN;
  private twice = NaN;
  private lowest = NaN;
  private highest = NaN;
  private blocksLeft = 0;
  private first = NaN;
  /** How many more frames must be still. 0 once that is decided. */
  private stillLeft = 0;
  private readonly stillFrames: number;

  constructor(rate: number) {
    this.framePull = 1 - Math.exp((-2 * Math.PI * SMOOTHING_HZ) / rate);
    this.blockPull = 1 - (1 - this.framePull) ** BLOCK;
    this.windowBlocks = Math.ceil((WINDOW_SECONDS * rate) / BLOCK) | 0;
    this.stillFrames = Math.ceil(STILL_SECONDS * rate) | 0;
  }

  reset(): void {
    this.value = this.once = this.sum = this.twice = this.lowest = this.highest = 0;
    this.blocksLeft = this.windowBlocks;
    this.stillLeft = this.stillFrames;
  }

  /** Raises each of `peaks` to the size of that frame without its DC. */
  run(input: Float64Array, peaks: Float64Array, frames: number): void {
    const start = this.stillLeft > 0 ? this.skipStill(input, frames) : 0;
    const { value, framePull } = this;
    const keep = 1 - framePull;
    let { once, sum } = this;
    for (let i = start; i < frames; i++) {
      once = once * keep + input[i] * framePull;
      sum += once;
      peaks[i] = Math.max(peaks[i], Math.abs(input[i] - value));
    }
    this.once = once;
    this.sum = sum;
  }

  settle(): void {
    this.twice += (this.sum / BLOCK - this.twice) * this.blockPull + TINY;
    this.once += TINY;
    this.sum = 0;
    this.lowest = Math.min(this.lowest, this.twice);
    this.highest = Math.max(this.highest, this.twice);
    // Digital silence does not count, so a sound gives the same result however long the silence before it was.
    this.blocksLeft -= Number(Math.abs(this.twice) + Math.abs(this.value) > SILENT);
    if (this.blocksLeft > 0) return;
    const value = Math.max(this.lowest, Math.min(this.highest, this.value));
    this.value = Math.abs(value) < NEGLIGIBLE ? 0 : value;
    this.lowest = this.highest = this.twice;
    this.blocksLeft = this.windowBlocks;
  }

  /** Returns how many of these frames are still. */
  private skipStill(input: Float64Array, frames: number): number {
    if (this.stillLeft === this.stillFrames) this.first = input[0];
    const { first } = this;
    for (let i = 0; i < frames; i++) {
      const still = Math.abs(first) > STILL && Math.abs(input[i] - first) < STILL;
      this.stillLeft = still ? this.stillLeft - 1 : 0;
      if (this.stillLeft > 0) continue;
      this.value = this.once = this.twice = this.lowest = this.highest = still ? first : 0;
      return i;
    }
    return frames;
  }
}
