import { Curve } from '../core/curve';
import { pullOf } from '../core/maths';
import { both, flushPair, mul, mulAdd, Pair, sub, sumOf } from '../core/pair';
import { forEachPair, PairBlock, Signal } from '../core/signal';
import { BLOCK, channels, rate } from '../core/stream';

/** BS.1770's K-weighting, from first-order parts: two high-passes, and a shelf that adds 4 dB to the treble. */
const HIGH_PASS_HZ: f64 = 38;
const SHELF_HZ: f64 = 1900;
const SHELF_LIFT: f64 = 0.8;

class Weighting {
  /** The sum of squares since `take`. */
  private energy: Pair = both(0);
  private low1: Pair = both(0);
  private low2: Pair = both(0);
  private low3: Pair = both(0);
  private readonly highPass: Pair = both(pullOf(HIGH_PASS_HZ, rate));
  private readonly shelf: Pair = both(pullOf(SHELF_HZ, rate));

  reset(): void {
    this.energy = this.low1 = this.low2 = this.low3 = both(0);
  }

  run(samples: PairBlock, gain: Curve, frames: i32): void {
    let energy = this.energy;
    let low1 = this.low1;
    let low2 = this.low2;
    let low3 = this.low3;
    for (let i = 0; i < frames; i++) {
      const once = sub(mul(samples[i], gain.bothAt(i)), low1);
      const twice = sub(once, low2);
      low1 = mulAdd(this.highPass, once, low1);
      low2 = mulAdd(this.highPass, twice, low2);
      low3 = mulAdd(this.shelf, sub(twice, low3), low3);
      const weighted = mulAdd(both(SHELF_LIFT), sub(twice, low3), twice);
      energy = mulAdd(weighted, weighted, energy);
    }
    this.energy = energy;
    this.low1 = low1;
    this.low2 = low2;
    this.low3 = low3;
  }

  take(): f64 {
    const energy = sumOf(this.energy);
    this.energy = both(0);
    this.low1 = flushPair(this.low1);
    this.low2 = flushPair(this.low2);
    this.low3 = flushPair(this.low3);
    return energy;
  }
}

/** Measures the power of a signal, weighted as the ear hears it. */
export class Loudness {
  private readonly pairs: StaticArray<Weighting> = forEachPair<Weighting>(() => new Weighting());

  reset(): void {
    for (let p = 0; p < this.pairs.length; p++) this.pairs[p].reset();
  }

  /** Hears `signal` as if it had been multiplied by `gain`. */
  run(signal: Signal, gain: Curve, frames: i32): void {
    for (let p = 0; p < this.pairs.length; p++) this.pairs[p].run(signal[p], gain, frames);
  }

  /** Ends a block, and returns its mean square over all channels. */
  settle(): f64 {
    let sum: f64 = 0;
    for (let p = 0; p < this.pairs.length; p++) sum += this.pairs[p].take();
    return sum / (BLOCK * channels);
  }
}
