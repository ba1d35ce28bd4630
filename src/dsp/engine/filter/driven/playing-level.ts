import { Block, createBlock } from '../../core/block';
import { gainOf, TINY } from '../../core/maths';
import { findPeaks, Signal } from '../../core/signal';
import { BLOCK, rate } from '../../core/stream';

/** What counts as the present. It spans a cycle of the lowest note. */
const RECENT_SECONDS: f64 = 0.03;
/** Much slower than any note dies, so that a gain which follows the level does not pump. */
const FALL_DB_PER_SECOND: f64 = 0.5;
/** Under this power, −56 dBFS, nobody plays and the level is kept. */
const PAUSE: f64 = Math.pow(10, -5.6);

/** How loud the instrument is: the RMS of its loudest recent attack. */
export class PlayingLevel {
  rms: f64 = 0;
  /** Since `settle`: the sum of squares of the loudest channel. */
  private energy: f64 = 0;
  private recentPower: f64 = 0;
  private readonly peaks: Block = createBlock();
  private readonly recentShare: f64 = 1 - Math.exp(-f64(BLOCK) / (RECENT_SECONDS * rate));
  private readonly fall: f64 = gainOf((-FALL_DB_PER_SECOND * BLOCK) / rate);

  reset(): void {
    this.rms = this.energy = this.recentPower = 0;
  }

  listen(input: Signal, frames: i32): void {
    let energy = this.energy;
    const peaks = this.peaks;
    findPeaks(peaks, input, frames);
    // Damage beyond full scale would take minutes to forget.
    for (let i = 0; i < frames; i++) energy += min(1, peaks[i] * peaks[i]);
    this.energy = energy;
  }

  settle(): void {
    this.recentPower += this.recentShare * (this.energy / BLOCK + TINY - this.recentPower);
    this.energy = 0;
    this.rms = max(sqrt(this.recentPower), this.recentPower > PAUSE ? this.rms * this.fall : this.rms);
  }
}
