import { Curve } from '../core/curve';
import { clamp, poleOf } from '../core/maths';
import { Block, createBlock, fill } from '../core/block';
import { findPeaks, forEachPair, peakOf, scale, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { rate } from '../core/stream';
import { Forecast, KNEE } from './forecast';
import { Warning } from './warning';

/** Longer than half a cycle of the lowest note, so that the gain does not ride the wave itself. */
const HOLD_MS: f64 = 25;
/** A peak this near to the one that is held starts the hold again. */
const NEAR: f64 = 0.97;
const RELEASE_MS: f64 = 80;
/** Of each of three lags in a row. They round off the corner in the gain, which would be heard as a tick. */
const LAG_MS: f64 = 0.14;
/**
 * While the peaks grow, the next will be higher still. So room is made for it: this many times their growth over
 * the last GROWTH_MS, and at most 3.5 dB. While the input is hot, that begins under the knee, from WATCHED on.
 */
const ROOM_FOR_GROWTH: f64 = 2;
const GROWTH_MS: f64 = 10;
const MOST_ROOM: f64 = 1.5;
const WATCHED: f64 = KNEE / 2;
/** Where the soft clip begins. A peak that is only a little too early for the gain passes under it. */
const CLIP: f64 = 0.95;
/** Taken off each lag in each frame, so that it ends at exactly zero. */
const DRAIN: f64 = 1e-12;

/**
 * Keeps samples within full scale without delaying them. The gain is the same for all channels. It glides down
 * ahead of a peak that was foreseen, and a soft clip catches whatever comes too suddenly for that.
 */
export class Limiter extends Stage {
  /** Whether it has acted. Whoever reads this clears it. */
  acted: bool = false;
  /** The recent peak. */
  private level: f64 = 0;
  /** `level`, but slow to rise. */
  private earlier: f64 = 0;
  private holdLeft: i32 = 0;
  /** The share of the signal that is taken away, after each lag. */
  private cut1: f64 = 0;
  private cut2: f64 = 0;
  private cut3: f64 = 0;
  private readonly holdFrames: i32 = i32(Math.round((HOLD_MS * rate) / 1000));
  private readonly release: f64 = poleOf(RELEASE_MS);
  private readonly follow: f64 = 1 - poleOf(LAG_MS);
  private readonly catchUp: f64 = 1 - poleOf(GROWTH_MS);
  private readonly forecasts: StaticArray<Forecast> = forEachPair<Forecast>(() => new Forecast());
  private readonly warning: Warning = new Warning();
  private readonly inputPeaks: Block = createBlock();
  private readonly peaks: Block = createBlock();
  private readonly coming: Block = createBlock();
  private readonly gains: Curve = new Curve();

  constructor(
    private readonly signal: Signal,
    private readonly input: Signal,
  ) {
    super();
  }

  aim(): void {
    this.warning.aim();
  }

  reset(): void {
    this.level = this.earlier = WATCHED;
    this.warning.reset();
    this.cut1 = this.cut2 = this.cut3 = this.holdLeft = 0;
    for (let p = 0; p < this.forecasts.length; p++) this.forecasts[p].reset();
  }

  run(frames: i32): void {
    const signal = this.signal;
    const coming = this.coming;
    const peaks = this.peaks;
    let highest = peakOf(signal, frames);
    for (let p = 0; p < signal.length; p++)
      highest = max(highest, this.forecasts[p].run(signal[p], coming, frames));
    const warns = this.warning.mayWarn(this.input, frames);
    if (!warns && max(highest, this.level + this.cut1 + this.cut2 + this.cut3) <= WATCHED) return;
    findPeaks(peaks, signal, frames);
    findPeaks(this.inputPeaks, this.input, frames);
    const gains = this.gains.begin(true);
    for (let i = 0; i < frames; i++) {
      gains[i] = softClip(
        this.nextGain(max(peaks[i], coming[i]), this.warning.next(this.inputPeaks[i])),
        peaks[i],
      );
      if (gains[i] < 1) this.acted = true;
    }
    scale(signal, signal, this.gains, frames);
    fill(coming, 0, frames);
  }

  private nextGain(coming: f64, warned: f64): f64 {
    let level = this.level;
    if (this.holdLeft > 0) this.holdLeft--;
    else level = max(WATCHED, level * this.release);
    if (coming > max(WATCHED, NEAR * level)) this.holdLeft = this.holdFrames;
    this.level = level = max(level, coming);
    this.earlier = min(level, this.earlier + this.catchUp * (level - this.earlier));
    const growth = level / (this.warning.isHot ? this.earlier : max(KNEE, this.earlier)) - 1;
    const expected = max(KNEE + warned, level * clamp(1 + ROOM_FOR_GROWTH * growth, 1, MOST_ROOM));
    this.cut1 = this.lag(this.cut1, 1 - KNEE / expected);
    this.cut2 = this.lag(this.cut2, this.cut1);
    this.cut3 = this.lag(this.cut3, this.cut2);
    return 1 - this.cut3;
  }

  private lag(cut: f64, toward: f64): f64 {
    return max(0, cut + this.follow * (toward - cut) - DRAIN);
  }
}

/** Lowers a gain under which `peak` would pass CLIP. It sets out at a slope of 1, and never reaches full scale. */
function softClip(gain: f64, peak: f64): f64 {
  const over = (peak * gain - CLIP) / (1 - CLIP);
  return over > 0 ? (CLIP + ((1 - CLIP) * over) / sqrt(1 + over * over)) / peak : gain;
}
