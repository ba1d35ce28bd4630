import { applyGains, createBlock, findPeaks } from '../block.js';
import { Forecast, KNEE } from './forecast.js';

/** Longer than half a cycle of the lowest note, so that the gain does not ride the wave itself. */
const HOLD_MS = 25;
/** A peak this near to the one that is held starts the hold again. */
const NEAR = 0.97;
const RELEASE_MS = 80;
/** Of each of three lags in a row. They round off the corner in the gain, which would be heard as a tick. */
const LAG_MS = 0.14;
/**
 * While the peaks grow, the next will be higher still. So room is made for it: this many times their growth over
 * the last GROWTH_MS, and at most 2.3 dB.
 */
const ROOM_FOR_GROWTH = 2;
const GROWTH_MS = 10;
const MOST_ROOM = 1.3;
/** Where the soft clip begins. A peak that is only a little too early for the gain passes under it. */
const CLIP = 0.95;
/** Taken off each lag in each frame, so that it ends at exactly zero. */
const DRAIN = 1e-12;

/**
 * Keeps samples within full scale without delaying them. The gain is the same for all channels. It glides down
 * ahead of a peak that was foreseen, and a soft clip catches whatever comes too suddenly for that.
 */
export class Limiter {
  /** Whether it turned the last block down. */
  acted = false;
  /** The peak that is being held down to the knee. */
  private level = NaN;
  /** `level`, but slow to rise. */
  private earlier = NaN;
  private holdLeft = 0;
  /** The share of the signal that is taken away, after each lag. */
  private cut1 = NaN;
  private cut2 = NaN;
  private cut3 = NaN;
  private readonly holdFrames: number;
  private readonly release: number;
  private readonly follow: number;
  private readonly catchUp: number;
  private readonly forecasts: Forecast[];
  private readonly peaks = createBlock();
  private readonly coming = createBlock();
  private readonly gains = createBlock();

  constructor(rate: number, channels: number) {
    this.holdFrames = Math.round((HOLD_MS * rate) / 1000);
    this.release = Math.exp(-1000 / (RELEASE_MS * rate));
    this.follow = 1 - Math.exp(-1000 / (LAG_MS * rate));
    this.catchUp = 1 - Math.exp(-1000 / (GROWTH_MS * rate));
    this.forecasts = Array.from({ length: channels }, () => new Forecast(rate));
  }

  reset(): void {
    this.level = this.earlier = KNEE;
    this.holdLeft = 0;
    this.cut1 = this.cut2 = this.cut3 = 0;
    for (let c = 0; c < this.forecasts.length; c++) this.forecasts[c].reset();
  }

  run(channels: Float64Array[], frames: number): void {
    const { peaks, coming, gains } = this;
    findPeaks(channels, peaks, frames);
    coming.set(peaks);
    for (let c = 0; c < channels.length; c++) this.forecasts[c].run(channels[c], coming, frames);
    this.acted = this.level + this.cut1 + this.cut2 + this.cut3 > KNEE || this.passesKnee(frames);
    if (!this.acted) return;
    this.findGains(frames);
    applyGains(channels, gains, frames);
  }

  private passesKnee(frames: number): boolean {
    const { coming } = this;
    for (let i = 0; i < frames; i++) if (coming[i] > KNEE) return true;
    return false;
  }

  private findGains(frames: number): void {
    const { peaks, coming, gains, holdFrames, release, follow, catchUp } = this;
    let { level, earlier, holdLeft, cut1, cut2, cut3 } = this;
    for (let i = 0; i < frames; i++) {
      if (holdLeft > 0) holdLeft--;
      else level = Math.max(KNEE, level * release);
      if (coming[i] > Math.max(KNEE, NEAR * level)) holdLeft = holdFrames;
      level = Math.max(level, coming[i]);
      earlier = Math.min(level, earlier + catchUp * (level - earlier));
      const room = Math.min(MOST_ROOM, 1 + ROOM_FOR_GROWTH * (level / earlier - 1));
      cut1 = Math.max(0, cut1 + follow * (1 - KNEE / (level * room) - cut1) - DRAIN);
      cut2 = Math.max(0, cut2 + follow * (cut1 - cut2) - DRAIN);
      cut3 = Math.max(0, cut3 + follow * (cut2 - cut3) - DRAIN);
      gains[i] = 1 - cut3;
      // Sets out at a slope of 1 and approaches full scale without reaching it.
      const over = (peaks[i] * gains[i] - CLIP) / (1 - CLIP);
      if (over > 0) gains[i] = (CLIP + ((1 - CLIP) * over) / Math.sqrt(1 + over * over)) / peaks[i];
    }
    this.level = level;
    this.earlier = earlier;
    this.holdLeft = holdLeft;
    this.cut1 = cut1;
    this.cut2 = cut2;
    this.cut3 = cut3;
  }
}
