import { gainOf } from '../core/maths';
import { add, both, div, larger, largestOf, mul, mulAdd, Pair, size, sub, within } from '../core/pair';
import { Block } from '../core/block';
import { PairBlock } from '../core/signal';
import { rate } from '../core/stream';

/** The limiter holds peaks here, so lower ones need no forecast. */
export const KNEE: f64 = gainOf(-1);

/** The forecast reads one sample in each step, and looks a third of a millisecond ahead. */
const STEP_MS: f64 = 1 / 12;
const STEPS_AHEAD: f64 = 4;
/** The shares left after one step: the fit remembers about 1 ms, and its error 8 ms. */
const FIT_KEPT: f64 = 0.9;
const ERROR_KEPT: f64 = 0.99;
/** A forecast is at most this many times the present sample, so it never touches a sound under −7 dBFS. */
const MOST_GROWTH: f64 = 2;
/** How many times its possible error is taken off a forecast. Chosen on the recordings in docs/reference/levels.md. */
const CAUTION: f64 = 1.6;
/** Keeps the sums away from zero and from denormals. */
const SMALL: f64 = 1e-12;

/**
 * Foresees the peaks of a pair of channels, in place of a look-ahead, which would delay them. It continues the sine
 * that fits the last readings, and takes off what that fit has lately been wrong by. So it sees the peak of a ringing
 * filter coming, and says nothing about a bright or noisy sound.
 */
export class Forecast {
  private readonly stepFrames: i32 = max(1, i32(Math.round((STEP_MS * rate) / 1000)));
  private untilStep: i32 = 0;
  /** The readings of one and two steps ago. */
  private x1: Pair = both(0);
  private x2: Pair = both(0);
  /** A sine obeys x0 + x2 = c x1. The least-squares c is `products / squares`. */
  private products: Pair = both(0);
  private squares: Pair = both(0);
  private error: Pair = both(0);

  reset(): void {
    this.untilStep = 0;
    this.x1 = this.x2 = this.products = this.squares = this.error = both(0);
  }

  /** Raises `coming` to a peak that is almost sure to come. Returns the highest. */
  run(samples: PairBlock, coming: Block, frames: i32): f64 {
    let highest: f64 = 0;
    let i = this.untilStep;
    for (; i < frames; i += this.stepFrames) {
      const x0 = samples[i];
      const x1 = this.x1;
      const outer = add(x0, this.x2);
      this.products = add(mulAdd(this.products, both(FIT_KEPT), mul(outer, x1)), both(SMALL));
      this.squares = add(mulAdd(this.squares, both(FIT_KEPT), mul(x1, x1)), both(SMALL));
      const c = within(div(this.products, this.squares), both(0), both(2));
      const error = larger(size(sub(outer, mul(c, x1))), both(SMALL));
      this.error = larger(mul(this.error, both(ERROR_KEPT)), error);
      if (MOST_GROWTH * largestOf(size(x0)) > KNEE) {
        coming[i] = max(coming[i], this.foresee(x0, x1, c));
        highest = max(highest, coming[i]);
      }
      this.x2 = x1;
      this.x1 = x0;
    }
    this.untilStep = i - frames;
    return highest;
  }

  private foresee(x0: Pair, x1: Pair, c: Pair): f64 {
    let before = x1;
    let ahead = x0;
    let peak = both(0);
    for (let h: f64 = 1; h <= STEPS_AHEAD; h++) {
      const next = sub(mul(c, ahead), before);
      before = ahead;
      ahead = next;
      // The same error in each of h steps adds up to this.
      const doubt = mul(this.error, both(CAUTION * 0.5 * h * (h + 1)));
      peak = larger(peak, sub(size(ahead), doubt));
    }
    return largestOf(f64x2.pmin(peak, mul(both(MOST_GROWTH), size(x0))));
  }
}
