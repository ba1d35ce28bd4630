import { TINY } from '../../core/maths';
import { Correlator } from './correlator';
import { Dip } from '../../../common/dip';
import { Dynamics } from './dynamics';

/** Mismatches. The note is followed below the first, and sounds alone below the second. */
const FOLLOWABLE: f64 = 0.25;
const CLEAN: f64 = 0.02;
/** A note that has not been found for this long must prove itself again. */
const LOST_SECONDS: f64 = 0.03;
/** The time constant of the glide, and how much each unit of mismatch lengthens it. */
const GLIDE_SECONDS: f64 = 0.003;
const GLIDE_PER_MISMATCH: f64 = 12;
/** A short period is measured over several cycles, which span at least this many samples. */
const PRECISE_LAG: f64 = 48;

/** Another note has begun without an attack if a mismatch that was usually low leaps above the usual. */
const USUAL_SECONDS: f64 = 0.06;
const USUAL_MOST: f64 = 0.3;
const BREAKABLE: f64 = 0.08;
const BREAK_MARGIN: f64 = 0.04;
const BREAK_FACTOR: f64 = 3;

/** The octave is certain after so much clean sound. Doubtful sound counts for this share. */
const CERTAIN_SECONDS: f64 = 0.04;
const DOUBTFUL_SHARE: f64 = 0.1;
/** Until this age, an attack is the note's own. */
const OWN_ATTACK_SECONDS: f64 = 0.1;

/** The note that the tracker holds. It follows its own dip through bends, slides and vibrato. */
export class Note {
  /** The period in samples, or 0 before the first note. */
  lag: f64 = 0;
  mismatch: f64 = 0;
  ageSeconds: f64 = 0;
  /** How long ago it was last found in the input. */
  lostSeconds: f64 = 0;
  /** Whether it has just stopped repeating as it did. */
  broke: bool = false;
  /** Two notes that ring together repeat at a longer period than either, and this may be such a period. */
  mayBeTwo: bool = false;
  private usualMismatch: f64 = 0;
  private cleanSeconds: f64 = 0;
  private readonly dip: Dip = new Dip();

  constructor(
    private readonly correlator: Correlator,
    private readonly dynamics: Dynamics,
  ) {}

  reset(): void {
    this.lag = this.ageSeconds = this.usualMismatch = this.cleanSeconds = 0;
    this.mismatch = this.lostSeconds = 1;
    this.broke = this.mayBeTwo = false;
  }

  get isFound(): bool {
    return this.lostSeconds === 0;
  }

  get octaveIsCertain(): bool {
    return this.cleanSeconds > CERTAIN_SECONDS;
  }

  become(dip: Dip, mayBeTwo: bool): void {
    this.lag = dip.lag;
    this.mayBeTwo = mayBeTwo;
    this.ageSeconds = this.lostSeconds = this.cleanSeconds = 0;
  }

  /** Once a hop. */
  follow(audible: bool): void {
    const dip = this.dip;
    const dynamics = this.dynamics;
    const hopSeconds = this.correlator.hopSeconds;
    const quick = this.correlator.quick;
    this.ageSeconds += hopSeconds;
    this.lostSeconds += hopSeconds;
    this.broke = false;
    if (!audible || this.lag === 0) return;
    dip.lag = this.lag;
    dip.descend(quick.mismatch);
    const mismatch = dip.mismatch;
    const lag = dip.lag;
    const usual = this.usualMismatch;
    const recent = this.lostSeconds < LOST_SECONDS;
    const leapt = mismatch > BREAK_MARGIN + BREAK_FACTOR * usual;
    const isDying = dynamics.isDying;
    const hasFaded = dynamics.hasFaded;
    this.broke = usual < BREAKABLE && leapt && recent && !isDying;
    this.mismatch = mismatch;
    this.usualMismatch += (min(USUAL_MOST, mismatch) - usual) * (hopSeconds / USUAL_SECONDS) + TINY;
    if (mismatch > FOLLOWABLE || !recent || hasFaded) return;

    const cycles = ceil(PRECISE_LAG / lag);
    dip.lag = lag * cycles;
    dip.descend(quick.mismatch);
    const overCycles = dip.lag / cycles;
    const measured = dip.mismatch < FOLLOWABLE ? overCycles : lag;
    const glideSeconds = GLIDE_SECONDS * (1 + GLIDE_PER_MISMATCH * mismatch);
    this.lag += (measured - this.lag) * min(1, hopSeconds / glideSeconds);
    this.lostSeconds = 0;
  }

  /** The search for the period has found this note again. */
  confirm(): void {
    const mayBeTwo = this.mayBeTwo;
    const clean = this.mismatch < CLEAN && !mayBeTwo;
    this.cleanSeconds += this.correlator.hopSeconds * (clean ? 1 : DOUBTFUL_SHARE);
  }

  /** Something has been played. If this note still fits, the new one may be a harmonic of it. */
  question(): void {
    const old = this.ageSeconds > OWN_ATTACK_SECONDS;
    const cleanSeconds = this.cleanSeconds;
    const mayBeTwo = this.mayBeTwo;
    this.cleanSeconds = old ? 0 : cleanSeconds;
    this.mayBeTwo = old || mayBeTwo;
  }
}
