import { createBlock, findPeaks } from '../block.js';

/** −1 dBFS. */
const KNEE = 10 ** (-1 / 20);
/** Longer than half a cycle of the lowest note, so that the gain does not ride the wave itself. */
const HOLD_MS = 25;
const RELEASE_MS = 80;

/**
 * Keeps samples within full scale without looking ahead. The gain drops at once and is the same for all
 * channels. A signal that stays under the knee passes unchanged.
 */
export class Limiter {
  /** Whether it turned the last block down. */
  acted = false;
  private level = NaN;
  private holdLeft = 0;
  private readonly holdFrames: number;
  private readonly release: number;
  private readonly gains = createBlock();

  constructor(rate: number) {
    this.holdFrames = Math.round((HOLD_MS * rate) / 1000);
    this.release = Math.exp(-1000 / (RELEASE_MS * rate));
  }

  reset(): void {
    this.level = KNEE;
    this.holdLeft = 0;
  }

  run(channels: Float64Array[], frames: number): void {
    this.acted = false;
    if (this.level === KNEE && this.staysUnderKnee(channels, frames)) return;
    const { gains, release } = this;
    let { level, holdLeft } = this;
    findPeaks(channels, gains, frames);
    for (let i = 0; i < frames; i++) {
      const peak = gains[i];
      gains[i] = 1;
      if (level === KNEE && peak <= KNEE) continue;
      if (holdLeft > 0) holdLeft--;
      else level = Math.max(KNEE, level * release);
      if (peak > level) {
        level = peak;
        holdLeft = this.holdFrames;
      }
      // Leaves the knee at a slope of 1 and approaches full scale without reaching it.
      const over = (level - KNEE) / (1 - KNEE);
      gains[i] = (1 - (1 - KNEE) / (1 + over)) / level;
      this.acted = true;
    }
    this.level = level;
    this.holdLeft = holdLeft;
    for (let c = 0; c < channels.length; c++) {
      const samples = channels[c];
      for (let i = 0; i < frames; i++) samples[i] *= gains[i];
    }
  }

  private staysUnderKnee(channels: Float64Array[], frames: number): boolean {
    for (let c = 0; c < channels.length; c++) {
      const samples = channels[c];
      for (let i = 0; i < frames; i++) if (Math.abs(samples[i]) > KNEE) return false;
    }
    return true;
  }
}
