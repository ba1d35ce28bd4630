import { bothAt, Curve, isHeldAt } from './curve';
import { add, largestOf, larger, mul, Pair, size } from './pair';
import { BLOCK, channels } from './stream';

export type Block = StaticArray<f64>;
export type PairBlock = StaticArray<Pair>;
/** A block of audio, for each pair of channels. An odd last channel is paired with silence. */
export type Signal = StaticArray<PairBlock>;

export function createBlock(): Block {
  return new StaticArray<f64>(BLOCK);
}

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
  const both = signal[channel >> 1][frame];
  return channel & 1 ? f64x2.extract_lane(both, 1) : f64x2.extract_lane(both, 0);
}

/** `to` = `from` × `gain`. They may be one signal. */
export function scale(to: Signal, from: Signal, gain: Curve, frames: i32): void {
  if (to === from && isHeldAt(gain, 1)) return;
  for (let p = 0; p < to.length; p++) {
    const source = from[p];
    const result = to[p];
    for (let i = 0; i < frames; i++) result[i] = mul(source[i], bothAt(gain, i));
  }
}

export function copy(to: Signal, from: Signal, frames: i32): void {
  for (let p = 0; p < to.length; p++) {
    const source = from[p];
    const result = to[p];
    for (let i = 0; i < frames; i++) result[i] = source[i];
  }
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
      result[i] = add(mul(result[i], f64x2.splat(1 - taken)), mul(source[i], f64x2.splat(taken)));
    }
  }
}

/** A frame's largest magnitude over all channels. */
export function peakAt(signal: Signal, frame: i32): f64 {
  let peak = size(signal[0][frame]);
  for (let p = 1; p < signal.length; p++) peak = larger(peak, size(signal[p][frame]));
  return largestOf(peak);
}
