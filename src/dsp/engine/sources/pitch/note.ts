import { Dip } from '../../../common/dip';
import { TINY } from '../../core/maths';
import { Correlator } from './correlator';

/** The note is followed over this many of its periods, and at least this long, while its mismatch is below this. */
const FOLLOW_PERIODS: f64 = 0.8;
const FOLLOW_SECONDS: f64 = 0.006;
const FOLLOWABLE: f64 = 0.2;
/** After this long above that, it must prove itself again. */
const LOST_SECONDS: f64 = 0.01;
/** The time constant of the glide, and how much each unit of mismatch lengthens it. */
const GLIDE_SECONDS: f64 = 0.002;
const GLIDE_PER_MISMATCH: f64 = 30;
/** A short period is measured over several cycles, which span at least this many samples. */
const PRECISE_LAG: f64 = 48;

/** The power that is left of that a period before. */
const STOPPING: f64 = 0.6;

/** The note has ended if the surprise in the last hops leaps above its usual peak. */
const BREAK_HOPS: i32 = 2;
const BREAK_MARGIN: f64 = 0.1;
const BREAK_FACTOR: f64 = 3;
const USUAL_FIRST: f64 = 0.2;
const USUAL_RISE_SECONDS: f64 = 0.01;
const USUAL_FALL_SECONDS: f64 = 0.03;

/** The note that the tracker holds. It follows its own dip through bends, slides and vibrato. */
export class Note {
  /** The period in samples, or 0 before the first note. */
  lag: f64 = 0;
  mismatch: f64 = 0;
  /** Whether it is still found in the input. */
  isHeard: bool = false;
  private lostSeconds: f64 = 0;
  private usual: f64 = 0;
  private readonly dip: Dip = new Dip();

  constructor(private readonly correlator: Correlator) {}

  become(lag: f64): void {
    this.lag = lag;
    this.isHeard = true;
    this.mismatch = this.lostSeconds = 0;
    this.usual = USUAL_FIRST;
  }

  /** Once a hop. Returns whether the input has just stopped repeating as it did. */
  breaks(): bool {
    const correlator = this.correlator;
    const surprise = correlator.surprise(this.lag, BREAK_HOPS * correlator.hop);
    const usual = this.usual;
    const seconds = surprise > usual ? USUAL_RISE_SECONDS : USUAL_FALL_SECONDS;
    this.usual += ((surprise - usual) * correlator.hopSeconds) / seconds + TINY;
    return surprise > BREAK_MARGIN + BREAK_FACTOR * usual;
  }

  /** Once a hop. */
  follow(): void {
    const dip = this.dip;
    this.measure(1);
    const mismatch = (this.mismatch = dip.mismatch);
    this.lostSeconds = mismatch > FOLLOWABLE ? this.lostSeconds + this.correlator.hopSeconds : 0;
    this.isHeard = this.lostSeconds < LOST_SECONDS;
    if (mismatch > FOLLOWABLE || this.isStopping) return;
    let measured = dip.lag;
    const cycles = ceil(PRECISE_LAG / measured);
    if (cycles > 1) this.measure(cycles);
    if (dip.mismatch < FOLLOWABLE) measured = dip.lag / cycles;
    const glideSeconds = GLIDE_SECONDS * (1 + GLIDE_PER_MISMATCH * mismatch);
    this.lag += (measured - this.lag) * min(1, this.correlator.hopSeconds / glideSeconds);
  }

  /** A string that is being stopped reads false, and that reading would be held through the rest. */
  private get isStopping(): bool {
    const length = i32(this.window);
    return this.correlator.power(length) < STOPPING * this.correlator.power(length, i32(this.lag));
  }

  private get window(): f64 {
    return max(FOLLOW_PERIODS * this.lag, FOLLOW_SECONDS * this.correlator.rate);
  }

  private measure(cycles: f64): void {
    const correlator = this.correlator;
    const lag = i32(Math.round(this.lag * cycles));
    const reach = 3 + (lag >> 4);
    const end = correlator.compare(lag - reach, lag + reach, this.window);
    this.dip.lag = lag;
    this.dip.mismatch = 1;
    if (end > lag + 1) this.dip.descend(correlator.mismatch, end);
  }
}
