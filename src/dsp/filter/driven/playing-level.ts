import { BLOCK, createBlock, findPeaks, TINY } from '../../block.js';

/** What counts as the present. It spans a cycle of the lowest note. */
const RECENT_SECONDS = 0.03;
/** Much slower than any note dies, so that a gain which follows the level does not pump. */
const FALL_DB_PER_SECOND = 0.5;
/** Under this power, −56 dBFS, nobody plays and the level is kept. */
const PAUSE = 10 ** (-56 / 10);

/** How loud the instrument is: the RMS of its loudest recent attack. */
export class PlayingLevel {
  rms = NaN;
  /** Since `settle`: the sum of squares of the loudest channel. */
  private energy = NaN;
  private recentPower = NaN;
  private readonly recentShare: number;
  private readonly fall: number;
  private readonly peaks = createBlock();

  constructor(rate: number) {
    this.recentShare = 1 - Math.exp(-BLOCK / (RECENT_SECONDS * rate));
    this.fall = 10 ** ((-FALL_DB_PER_SECOND * BLOCK) / (20 * rate));
  }

  reset(): void {
    this.rms = this.energy = this.recentPower = 0;
  }

  listen(samples: Float64Array[], frames: number): void {
    const { peaks } = this;
    findPeaks(samples, peaks, frames);
    let { energy } = this;
    // Damage beyond full scale would take minutes to forget.
    for (let i = 0; i < frames; i++) energy += Math.min(1, peaks[i] * peaks[i]);
    this.energy = energy;
  }

  settle(): void {
    this.recentPower += this.recentShare * (this.energy / BLOCK + TINY - this.recentPower);
    this.energy = 0;
    const fallen = this.rms * this.fall;
    this.rms = Math.max(Math.sqrt(this.recentPower), this.recentPower > PAUSE ? fallen : this.rms);
  }
}
