import { Block, fill, setTwo, twoOf } from './block';
import { Curve } from './curve';
import { add, both, largestOf, larger, mul, Pair, size, sub } from './pair';
import { BLOCK, channels } from './stream';

export type PairBlock = StaticArray<Pair>;
/** A block of audio, for each pair of channels. An odd last channel is paired with silence. */
export type Signal = StaticArray<PairBlock>;

/** One of whatever keeps state, for each pair of channels. */
export function forEachPair<T>(create: (index: i32) => T): StaticArray<T> {
  const all = new StaticArray<T>((channels + 1) >> 1);
  for (let p = 0; p < all.length; p++) all[p] = create(p);
  return all;
}

export function createSignal(): Signal {
  return forEachPair<PairBlock>(() => new StaticArray<Pair>(BLOCK));
}

export function sampleOf(signal: Signal, channel: i32, frame: i32): f64 {
  return changetype<Block>(signal[channel >> 1])[2 * frame + (channel & 1)];
}

/** `to` = `from` × `gain`. They may be one signal. */
export function scale(to: Signal, from: Signal, gain: Curve, frames: i32): void {
  if (to === from && gain.isHeldAt(1)) return;
  const gains = gain.values;
  for (let p = 0; p < to.length; p++) {
    const source = from[p];
    const result = to[p];
    for (let i = 0; i < frames; i++) result[i] = mul(source[i], both(gains[i]));
  }
}

export function copy(to: Signal, from: Signal, frames: i32): void {
  for (let p = 0; p < to.length; p++) {
    const source = from[p];
    const result = to[p];
    for (let i = 0; i < frames; i++) result[i] = source[i];
  }
}

/** Moves a share of `from` over to `taken`. */
export function takeShare(taken: Signal, from: Signal, share: Curve, frames: i32): void {
  for (let p = 0; p < from.length; p++) {
    const source = from[p];
    const result = taken[p];
    for (let i = 0; i < frames; i++) {
      result[i] = mul(source[i], share.bothAt(i));
      source[i] = sub(source[i], result[i]);
    }
  }
}

/** Returns `product`. */
export function multiply(product: Curve, a: Curve, b: Curve, frames: i32): Curve {
  const values = product.begin(a.moves || b.moves);
  for (let i = 0; i < frames; i += 2) setTwo(values, i, mul(twoOf(a.values, i), twoOf(b.values, i)));
  return product;
}

/** `to` += `from`. */
export function addTo(to: Signal, from: Signal, frames: i32): void {
  for (let p = 0; p < to.length; p++) {
    const source = from[p];
    const sum = to[p];
    for (let i = 0; i < frames; i++) sum[i] = add(sum[i], source[i]);
  }
}

/** Moves `to` toward `other` by `share`. At 0 and at 1 the result is exact. */
export function blend(to: Signal, other: Signal, share: Curve, frames: i32): void {
  for (let p = 0; p < to.length; p++) {
    const source = other[p];
    const result = to[p];
    for (let i = 0; i < frames; i++) {
      const taken = share.at(i);
      result[i] = add(mul(result[i], both(1 - taken)), mul(source[i], both(taken)));
    }
  }
}

/** The largest magnitude over all frames and channels. */
export function peakOf(signal: Signal, frames: i32): f64 {
  let highest = both(0);
  for (let p = 0; p < signal.length; p++) {
    const samples = signal[p];
    for (let i = 0; i < frames; i++) highest = larger(highest, size(samples[i]));
  }
  return largestOf(highest);
}

/** Writes each frame's largest magnitude over all channels. */
export function findPeaks(peaks: Block, signal: Signal, frames: i32): void {
  fill(peaks, 0, frames);
  for (let p = 0; p < signal.length; p++) {
    const samples = signal[p];
    for (let i = 0; i < frames; i++) peaks[i] = largestOf(larger(size(samples[i]), both(peaks[i])));
  }
}
