/** Finds periods in a curve of mismatch over lag, where each shows as a dip. */

/** A dip at a shorter lag wins if its mismatch is within this factor and this margin of the deepest. */
const NEAR_FACTOR = 2.2;
const NEAR_MARGIN = 0.15;
/** The mismatch where there is no dip. */
const NO_DIP = 1;
/** A dip that is shallower than this is not worth a look. */
const SHALLOW = 0.6;

export class Dip {
  /** In samples, with a fraction. */
  lag = NaN;
  mismatch = NaN;

  /** A sound also repeats at multiples of its period, so this takes the first dip that is near the deepest. */
  findPeriod(curve: Float64Array, shortest: number): void {
    let deepest = NO_DIP;
    for (let pass = 0; pass < 2; pass++) {
      const enough = pass === 0 ? -1 : NEAR_FACTOR * deepest + NEAR_MARGIN;
      let sum = 0;
      for (let lag = 1; lag < curve.length - 1; lag++) {
        const here = curve[lag];
        sum += here;
        if (here > SHALLOW || lag < shortest || here >= curve[lag - 1] || here > curve[lag + 1]) continue;
        this.interpolate(curve, lag);
        // Any smooth sound resembles itself at short lags. A dip counts only against the curve before it.
        this.mismatch *= Math.max(1, lag / sum);
        if (this.mismatch <= enough) return;
        deepest = Math.min(deepest, this.mismatch);
      }
    }
    this.mismatch = NO_DIP;
  }

  /** Walks downhill from `lag` to the bottom of its dip, if that lies within a tone or so. */
  descend(curve: Float64Array): void {
    const last = curve.length - 2;
    let lag = Math.max(2, Math.min(last, Math.round(this.lag))) | 0;
    for (let steps = 1 + (lag >> 4); steps >= 0 && lag >= 2 && lag <= last; steps--) {
      if (curve[lag - 1] < curve[lag]) lag--;
      else if (curve[lag + 1] < curve[lag]) lag++;
      else return this.interpolate(curve, lag);
    }
    this.mismatch = NO_DIP;
  }

  private interpolate(curve: Float64Array, lag: number): void {
    const slope = 0.5 * (curve[lag + 1] - curve[lag - 1]);
    const offset = -slope / (curve[lag + 1] + curve[lag - 1] - 2 * curve[lag] + 1e-12);
    this.lag = lag + offset;
    this.mismatch = Math.max(0, curve[lag] + 0.5 * slope * offset);
  }
}
