/** −1 dBFS. The limiter holds peaks there, so lower ones need no forecast. */
export const KNEE = 10 ** (-1 / 20);

/** The forecast reads one sample in each step, and looks a third of a millisecond ahead. */
const STEP_MS = 1 / 12;
const STEPS_AHEAD = 4;
/** The shares left after one step: the fit remembers about 1 ms, and its error 8 ms. */
const FIT_KEPT = 0.9;
const ERROR_KEPT = 0.99;
/** A forecast is at most this many times the present sample, so it never touches a sound under −7 dBFS. */
const MOST_GROWTH = 2;
/** How many times its possible error is taken off a forecast. Chosen on the recordings in docs/levels.md. */
const CAUTION = 1.6;
/** Keeps the sums away from zero and from denormals. */
const SMALL = 1e-12;

/**
 * Foresees the peaks of one channel, in place of a look-ahead, which would delay it. It continues the sine that
 * fits the last readings, and takes off what that fit has lately been wrong by. So it sees the peak of a ringing
 * filter coming, and says nothing about a bright or noisy sound.
 */
export class Forecast {
  private readonly stepFrames: number;
  private untilStep = 0;
  /** The readings of one and two steps ago. */
  private x1 = NaN;
  private x2 = NaN;
  /** A sine obeys x0 + x2 = c x1. The least-squares c is `products / squares`. */
  private products = NaN;
  private squares = NaN;
  private error = NaN;

  constructor(rate: number) {
    this.stepFrames = Math.max(1, Math.round((STEP_MS * rate) / 1000)) | 0;
  }

  reset(): void {
    this.untilStep = 0;
    this.x1 = this.x2 = this.products = this.squares = this.error = 0;
  }

  /** Raises `coming` to a peak that is almost sure to come. */
  run(samples: Float64Array, coming: Float64Array, frames: number): void {
    let { x1, x2, products, squares, error, untilStep: i } = this;
    for (; i < frames; i += this.stepFrames) {
      const x0 = samples[i];
      products = products * FIT_KEPT + (x0 + x2) * x1 + SMALL;
      squares = squares * FIT_KEPT + x1 * x1 + SMALL;
      const c = Math.max(0, Math.min(2, products / squares));
      error = Math.max(error * ERROR_KEPT, Math.abs(x0 + x2 - c * x1), SMALL);
      const most = MOST_GROWTH * Math.abs(x0);
      let before = x1;
      let ahead = x0;
      for (let h = 1; h <= STEPS_AHEAD && most > KNEE; h++) {
        const next = c * ahead - before;
        before = ahead;
        ahead = next;
        // The same error in each of h steps adds up to this.
        const doubt = 0.5 * error * h * (h + 1);
        coming[i] = Math.max(coming[i], Math.min(most, Math.abs(ahead) - CAUTION * doubt));
      }
      x2 = x1;
      x1 = x0;
    }
    this.untilStep = i - frames;
    this.x1 = x1;
    this.x2 = x2;
    this.products = products;
    this.squares = squares;
    this.error = error;
  }
}
