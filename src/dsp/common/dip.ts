/// <reference path="./types.d.ts" />
/** Finds periods in a curve of mismatch over lag, where each shows as a dip. */

/** A dip at a shorter lag wins if its mismatch is within this factor and this margin of the deepest. */
const NEAR_FACTOR = 2.2;
const NEAR_MARGIN = 0.1;
/** The mismatch where there is no dip. */
const NO_DIP: number = 1;
/** A dip that is shallower than this is not worth a look. */
const SHALLOW = 0.6;
const MOST_DIPS = 32;

export class Dip {
  /** In samples, with a fraction. */
  lag: number = 0;
  mismatch: number = 0;
  private readonly lags: Float64Array = new Float64Array(MOST_DIPS);
  private readonly mismatches: Float64Array = new Float64Array(MOST_DIPS);

  /** A sound also repeats at multiples of its period, so this takes the first dip that is near the deepest. */
  findPeriod(curve: Float64Array, shortest: i32, end: i32): void {
    const lags = this.lags;
    const mismatches = this.mismatches;
    let count = 0;
    let deepest = NO_DIP;
    let sum: number = 0;
    for (let lag = 1; lag < end - 1 && count < MOST_DIPS; lag++) {
      const here = curve[lag];
      sum += here;
      if (here > SHALLOW || lag < shortest || here >= curve[lag - 1] || here > curve[lag + 1]) continue;
      if (this.lowestAround(curve, lag, end) !== lag) continue;
      this.interpolate(curve, lag);
      lags[count] = this.lag;
      // Any smooth sound resembles itself at short lags. A dip counts only against the curve before it.
      mismatches[count] = this.mismatch * Math.max(1, lag / sum);
      deepest = Math.min(deepest, mismatches[count++]);
    }
    this.mismatch = NO_DIP;
    for (let dip = count - 1; dip >= 0; dip--) {
      if (mismatches[dip] > NEAR_FACTOR * deepest + NEAR_MARGIN) continue;
      this.lag = lags[dip];
      this.mismatch = mismatches[dip];
    }
  }

  /** Finds the bottom of the dip that `lag` is in, if that lies within a semitone or so. */
  descend(curve: Float64Array, end: i32): void {
    const around = Math.max(2, Math.min(end - 2, Math.round(this.lag))) as i32;
    const lag = this.lowestAround(curve, around, end);
    const falls = curve[lag - 1] < curve[lag];
    if (curve[lag + 1] < curve[lag] || falls) this.mismatch = NO_DIP;
    else this.interpolate(curve, lag);
  }

  /** Hiss puts ripples on the sides of a wide dip, so the first low point need not be its bottom. */
  private lowestAround(curve: Float64Array, around: i32, end: i32): i32 {
    const reach = 1 + (around >> 4);
    const last = Math.min(end - 2, around + reach) as i32;
    let lowest = around;
    for (let lag = Math.max(2, around - reach) as i32; lag <= last; lag++)
      if (curve[lag] < curve[lowest]) lowest = lag;
    return lowest;
  }

  private interpolate(curve: Float64Array, lag: i32): void {
    const slope = 0.5 * (curve[lag + 1] - curve[lag - 1]);
    const offset = -slope / (curve[lag + 1] + curve[lag - 1] - 2 * curve[lag] + 1e-12);
    this.lag = lag + offset;
    this.mismatch = Math.max(0, curve[lag] + 0.5 * slope * offset);
  }
}
