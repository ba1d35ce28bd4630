import { TINY } from '../../core/maths';
import { Correlator } from '../pitch/correlator';
import { ANY } from '../pitch/instruments';
import { Prefilter } from '../pitch/prefilter';

/** The best lag is sought over this share of the longest. Any multiple of a period will do, but a short one is better. */
const WINDOW: f64 = 0.55;
const LEAST_LAG: i32 = 40;
const COST_OF_LAG: f64 = 0.00016;
/** Novelty is the share of the recent power that the input one lag earlier leaves unexplained in the newest hops. */
const NEW_HOPS: i32 = 5;
/** Its mean over the last hops must exceed a margin, plus a multiple of its peak in the hops before a gap. */
const LAST_HOPS: i32 = 6;
const GAP_HOPS: i32 = 2;
const PAST_HOPS: i32 = 22;
const MARGIN: f64 = 0.03;
const FACTOR: f64 = 2.3;
/** A string that is stopped is novel only briefly. So the first and the newest hop each need a share of that bar. */
const FIRST_SHARE: f64 = 0.17;
const NEWEST_SHARE: f64 = 1;
/** Powers: what must be left of the recent one, and the least at a gain of 1. */
const LEFT: f64 = 0.01;
const QUIETEST: f64 = 1e-6;

/** Hears a note that is no louder than the one before it in any band, by the waveform's ceasing to repeat. */
export class Novelty {
  readonly prefilter: Prefilter = new Prefilter(ANY);
  private readonly correlator: Correlator = new Correlator(ANY, this.prefilter);
  /** For each hop, the newest first. */
  private readonly past: Float64Array = new Float64Array(LAST_HOPS + GAP_HOPS + PAST_HOPS);

  reset(): void {
    this.prefilter.reset();
    this.correlator.reset();
    this.past.fill(1);
  }

  /** Follows each of the prefilter's hops, and returns whether another note has begun. */
  step(gain: f64): bool {
    const correlator = this.correlator;
    const past = this.past;
    correlator.advance();
    const power = correlator.power(correlator.lags) + TINY;
    past.copyWithin(1, 0);
    past[0] = correlator.unexplained(this.bestLag(), NEW_HOPS * correlator.hop) / power;
    let mean: f64 = 0;
    let usual: f64 = 0;
    for (let n = 0; n < LAST_HOPS; n++) mean += past[n] / LAST_HOPS;
    for (let n = LAST_HOPS + GAP_HOPS; n < past.length; n++) if (past[n] > usual) usual = past[n];
    const bar = MARGIN + FACTOR * usual;
    const lasts = past[0] > NEWEST_SHARE * bar && past[LAST_HOPS - 1] > FIRST_SHARE * bar;
    const sounds = power * gain * gain > QUIETEST && correlator.power(2 * correlator.hop) > LEFT * power;
    return mean > bar && lasts && sounds;
  }

  private bestLag(): i32 {
    const correlator = this.correlator;
    const curve = correlator.mismatch;
    const end = correlator.compare(LEAST_LAG, correlator.lags, WINDOW * correlator.lags);
    let best = LEAST_LAG;
    let least = Infinity;
    for (let lag = LEAST_LAG; lag < end; lag++) {
      const cost = curve[lag] + COST_OF_LAG * lag;
      if (cost >= least) continue;
      least = cost;
      best = lag;
    }
    return best;
  }
}
