import { TINY } from '../block.js';
import type { Correlator } from './correlator.js';
import { Dip } from './dip.js';
import type { Dynamics } from './dynamics.js';

/** Mismatches. The note is followed below the first, and sounds alone below the second. */
const FOLLOWABLE = 0.25;
const CLEAN = 0.02;
/** A note that has not been found for this long must prove itself again. */
const LOST_SECONDS = 0.03;
/** The time constant of the glide, and how much each unit of mismatch lengthens it. */
const GLIDE_SECONDS = 0.003;
const GLIDE_PER_MISMATCH = 12;
/** A short period is measured over several cycles, which span at least this many samples. */
const PRECISE_LAG = 48;

/** Another note has begun without an attack if a mismatch that was usually low leaps above the usual. */
const USUAL_SECONDS = 0.06;
const USUAL_MOST = 0.3;
const BREAKABLE = 0.08;
const BREAK_MARGIN = 0.04;
const BREAK_FACTOR = 3;

/** The octave is certain after so much clean sound. Doubtful sound counts for this share. */
const CERTAIN_SECONDS = 0.04;
const DOUBTFUL_SHARE = 0.1;
/** Until this age, an attack is the note's own. */
const OWN_ATTACK_SECONDS = 0.1;

/** The note that the tracker holds. It follows its own dip through bends, slides and vibrato. */
export class Note {
  /** The period in samples, or 0 before the first note. */
  lag = NaN;
  mismatch = NaN;
  ageSeconds = NaN;
  /** How long ago it was last found in the input. */
  lostSeconds = NaN;
  /** Whether it has just stopped repeating as it did. */
  broke = false;
  /** Two notes that ring together repeat at a longer period than either, and this may be such a period. */
  mayBeTwo = false;
  private usualMismatch = NaN;
  private cleanSeconds = NaN;
  private readonly dip = new Dip();

  constructor(
    private readonly correlator: Correlator,
    private readonly dynamics: Dynamics,
  ) {}

  reset(): void {
    this.lag = this.ageSeconds = this.usualMismatch = this.cleanSeconds = 0;
    this.mismatch = this.lostSeconds = 1;
    this.broke = this.mayBeTwo = false;
  }

  get isFound(): boolean {
    return this.lostSeconds === 0;
  }

  get octaveIsCertain(): boolean {
    return this.cleanSeconds > CERTAIN_SECONDS;
  }

  become(dip: Dip, mayBeTwo: boolean): void {
    this.lag = dip.lag;
    this.mayBeTwo = mayBeTwo;
    this.ageSeconds = this.lostSeconds = this.cleanSeconds = 0;
  }

  /** Once a hop. */
  follow(audible: boolean): void {
    const { dip, dynamics } = this;
    const { hopSeconds, quick } = this.correlator;
    this.ageSeconds += hopSeconds;
    this.lostSeconds += hopSeconds;
    this.broke = false;
    if (!audible || this.lag === 0) return;
    dip.lag = this.lag;
    dip.descend(quick.mismatch);
    const { mismatch, lag } = dip;
    const usual = this.usualMismatch;
    const recent = this.lostSeconds < LOST_SECONDS;
    const leapt = mismatch > BREAK_MARGIN + BREAK_FACTOR * usual;
    const { isDying, hasFaded } = dynamics;
    this.broke = usual < BREAKABLE && leapt && recent && !isDying;
    this.mismatch = mismatch;
    this.usualMismatch += (Math.min(USUAL_MOST, mismatch) - usual) * (hopSeconds / USUAL_SECONDS) + TINY;
    if (mismatch > FOLLOWABLE || !recent || hasFaded) return;

    const cycles = Math.ceil(PRECISE_LAG / lag);
    dip.lag = lag * cycles;
    dip.descend(quick.mismatch);
    const overCycles = dip.lag / cycles;
    const measured = dip.mismatch < FOLLOWABLE ? overCycles : lag;
    const glideSeconds = GLIDE_SECONDS * (1 + GLIDE_PER_MISMATCH * mismatch);
    this.lag += (measured - this.lag) * Math.min(1, hopSeconds / glideSeconds);
    this.lostSeconds = 0;
  }

  /** The search for the period has found this note again. */
  confirm(): void {
    const { mayBeTwo } = this;
    const clean = this.mismatch < CLEAN && !mayBeTwo;
    this.cleanSeconds += this.correlator.hopSeconds * (clean ? 1 : DOUBTFUL_SHARE);
  }

  /** Something has been played. If this note still fits, the new one may be a harmonic of it. */
  question(): void {
    const old = this.ageSeconds > OWN_ATTACK_SECONDS;
    const { cleanSeconds, mayBeTwo } = this;
    this.cleanSeconds = old ? 0 : cleanSeconds;
    this.mayBeTwo = old || mayBeTwo;
  }
}
