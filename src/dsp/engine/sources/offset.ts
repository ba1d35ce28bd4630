import { pullOf, TINY } from '../core/maths';
import { add, both, larger, largestOf, mul, mulAdd, Pair, size, sub, within } from '../core/pair';
import { Block } from '../core/block';
import { PairBlock } from '../core/signal';
import { BLOCK, rate } from '../core/stream';

const SMOOTHING_HZ: f64 = 12;
/** Longer than a cycle of any note. */
const WINDOW_SECONDS: f64 = 0.08;
/** −100 dBFS. */
const NEGLIGIBLE: f64 = 1e-5;
const SILENT: f64 = 1e-12;
/** An input that starts away from 0, and stays this near its first sample for this long, is DC from the start. */
const STILL: f64 = 0.005;
const STILL_SECONDS: f64 = 0.02;

/** In each lane, `a` where `mask` is set and else `b`. */
function pick(mask: v128, a: Pair, b: Pair): Pair {
  return v128.bitselect(a, b, mask);
}

/**
 * Finds the DC in a pair of channels. A high-pass would also shift the phase of low notes, and so change their peaks.
 * Here the estimate moves only if the smoothed input stays to one side of it for a whole window. A sound
 * without DC keeps crossing it, and leaves it all but unmoved.
 */
export class Offset {
  private value: Pair = both(0);
  /** The input after one pole, the sum of that over this block, and the block means after a second pole. */
  private once: Pair = both(0);
  private sum: Pair = both(0);
  private twice: Pair = both(0);
  private lowest: Pair = both(0);
  private highest: Pair = both(0);
  private blocksLeft: Pair = both(0);
  /** The first frame, the lanes that have stayed near it, and how many frames have been watched. */
  private first: Pair = both(0);
  private still: v128 = both(0);
  private watched: f64 = 0;
  private readonly framePull: f64 = pullOf(SMOOTHING_HZ, rate);
  private readonly blockPull: f64 = pullOf(SMOOTHING_HZ, rate / BLOCK);
  private readonly windowBlocks: Pair = both(ceil((WINDOW_SECONDS * rate) / BLOCK));

  reset(): void {
    this.value = this.once = this.sum = this.twice = this.lowest = this.highest = both(0);
    this.blocksLeft = this.windowBlocks;
    this.still = i64x2.splat(-1);
    this.watched = 0;
  }

  /** Raises each of `peaks` to the size of that frame without its DC. */
  run(input: PairBlock, peaks: Block, frames: i32): void {
    const pull = both(this.framePull);
    const keep = both(1 - this.framePull);
    let once = this.once;
    let sum = this.sum;
    for (let i = 0; i < frames; i++) {
      let x = input[i];
      if (v128.any_true(this.still)) {
        once = add(once, this.watchStart(x));
        x = v128.andnot(x, this.still);
      }
      once = mulAdd(once, keep, mul(x, pull));
      sum = add(sum, once);
      peaks[i] = largestOf(larger(size(sub(x, this.value)), both(peaks[i])));
    }
    this.once = once;
    this.sum = sum;
  }

  settle(): void {
    const mean = mul(this.sum, both(1 / f64(BLOCK)));
    const twice = add(this.twice, mulAdd(sub(mean, this.twice), both(this.blockPull), both(TINY)));
    const lowest = f64x2.pmin(this.lowest, twice);
    const highest = larger(this.highest, twice);
    // Digital silence does not count, so a sound gives the same result however long the silence before it was.
    const sounds = f64x2.gt(add(size(twice), size(this.value)), both(SILENT));
    const blocksLeft = sub(this.blocksLeft, v128.and(sounds, both(1)));
    const ends = f64x2.eq(blocksLeft, both(0));
    const value = within(this.value, lowest, highest);
    this.value = pick(ends, v128.and(value, f64x2.ge(size(value), both(NEGLIGIBLE))), this.value);
    this.lowest = pick(ends, twice, lowest);
    this.highest = pick(ends, twice, highest);
    this.blocksLeft = pick(ends, this.windowBlocks, blocksLeft);
    this.twice = twice;
    this.once = add(this.once, both(TINY));
    this.sum = both(0);
  }

  /** Returns the DC of the lanes that have now been still for long enough, and else 0. */
  private watchStart(x: Pair): Pair {
    if (this.watched++ === 0) this.first = x;
    const stays = v128.and(
      f64x2.gt(size(this.first), both(STILL)),
      f64x2.lt(size(sub(x, this.first)), both(STILL)),
    );
    this.still = v128.and(this.still, stays);
    if (this.watched < STILL_SECONDS * rate) return both(0);
    const found = v128.and(this.first, this.still);
    this.value = pick(this.still, found, this.value);
    this.twice = pick(this.still, found, this.twice);
    this.lowest = pick(this.still, found, this.lowest);
    this.highest = pick(this.still, found, this.highest);
    this.still = both(0);
    return found;
  }
}
