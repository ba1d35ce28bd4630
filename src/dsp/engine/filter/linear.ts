/**
 * The VCVS circuit as a state-space model; docs/filter.md derives it.
 *
 * The states are the capacitor voltages in the coordinates u = 2 (vc1 + 2 vc2) and w = 2 vc2. With the damping
 * d = 2 − k the circuit is then
 *
 *   u' = ω (2x − w)        low-pass   w / 2
 *   w' = ω (u − d w)       band-pass  d (u − d w) / 2
 *                          high-pass  x, less those two
 *
 * and the bilinear step, with t = tan θ in place of ω / (2 × rate), solves by hand.
 */

import { bothAt, Curve } from '../core/curve';
import { TINY } from '../core/maths';
import { add, both, cubic, div, mul, mulAdd, Pair, size, sub, sumOf } from '../core/pair';
import { forEachPair, PairBlock, Signal } from '../core/signal';
import { limitAngle } from './cutoff';
import { Taps } from './taps';

/** −160 dB. A filter whose states add up to less has rung out. */
export const SILENT: f64 = 1e-8;

/** By the [7/6] Padé approximant, which moves the cutoff by under 1e-8 of itself. */
function tangent(angle: Pair): Pair {
  const z = mul(angle, angle);
  return div(mul(angle, cubic(z, 135135, -17325, 378, -1)), cubic(z, 135135, -62370, 3150, -28));
}

export class States {
  u: Pair = both(0);
  w: Pair = both(0);
  lastInput: Pair = both(0);
}

export class LinearFilter {
  readonly states: StaticArray<States> = forEachPair<States>(() => new States());

  get isSilent(): bool {
    let sum: f64 = 0;
    for (let p = 0; p < this.states.length; p++)
      sum += sumOf(add(size(this.states[p].u), size(this.states[p].w)));
    return sum < SILENT;
  }

  reset(): void {
    for (let p = 0; p < this.states.length; p++) {
      const states = this.states[p];
      states.u = states.w = states.lastInput = both(0);
    }
  }

  /** Replaces the input by the output. `kept`, if given, scales the states ahead of each frame. */
  run(
    signal: Signal,
    angle: Curve<Pair>,
    d: Curve,
    taps: Taps,
    frames: i32,
    kept: Curve | null = null,
  ): void {
    const moves = angle.moves || d.moves || taps.moves;
    for (let p = 0; p < signal.length; p++) {
      if (moves) glide(this.states[p], signal[p], angle, d, taps, frames, kept);
      else rest(this.states[p], signal[p], angle.at(0), d.at(0), taps, frames);
    }
  }

  settle(): void {
    for (let p = 0; p < this.states.length; p++) {
      const states = this.states[p];
      const rings = f64x2.ge(add(size(states.u), size(states.w)), both(TINY));
      states.u = v128.and(states.u, rings);
      states.w = v128.and(states.w, rings);
    }
  }
}

/** New coefficients for every frame. */
function glide(
  states: States,
  samples: PairBlock,
  angle: Curve<Pair>,
  damping: Curve,
  taps: Taps,
  frames: i32,
  kept: Curve | null,
): void {
  let u = states.u;
  let w = states.w;
  let lastInput = states.lastInput;
  for (let i = 0; i < frames; i++) {
    if (kept) {
      u = mul(u, bothAt(kept, i));
      w = mul(w, bothAt(kept, i));
    }
    const d = damping.at(i);
    const t = tangent(limitAngle(angle.at(i)));
    const inverse = div(both(1), mulAdd(t, add(both(d), t), both(1)));
    const x = samples[i];
    const inputs = add(x, lastInput);
    // w half-way through the step.
    const middle = mul(mulAdd(t, mulAdd(t, inputs, u), w), inverse);
    w = sub(add(middle, middle), w);
    u = mulAdd(add(t, t), sub(inputs, middle), u);
    lastInput = x;
    samples[i] = output(u, w, x, d, taps.low.at(i), taps.band.at(i), taps.high.at(i));
  }
  states.u = u;
  states.w = w;
  states.lastInput = lastInput;
}

/** The same step multiplied out into a matrix, which is dearer to make and quicker to apply. */
function rest(states: States, samples: PairBlock, angle: Pair, d: f64, taps: Taps, frames: i32): void {
  const t = tangent(limitAngle(angle));
  const cross = div(add(t, t), mulAdd(t, add(both(d), t), both(1)));
  const intoW = mul(t, cross);
  const intoU = mulAdd(both(d), intoW, cross);
  const keepU = sub(both(1), intoW);
  const keepW = sub(keepU, mul(both(d), cross));
  const low = taps.low.at(0);
  const band = taps.band.at(0);
  const high = taps.high.at(0);
  const tapU = output(both(1), both(0), both(0), d, low, band, high);
  const tapW = output(both(0), both(1), both(0), d, low, band, high);
  let u = states.u;
  let w = states.w;
  let lastInput = states.lastInput;
  for (let i = 0; i < frames; i++) {
    const x = samples[i];
    const inputs = add(x, lastInput);
    const next = mulAdd(keepU, u, sub(mul(intoU, inputs), mul(cross, w)));
    w = mulAdd(keepW, w, mulAdd(cross, u, mul(intoW, inputs)));
    u = next;
    lastInput = x;
    samples[i] = mulAdd(tapU, u, mulAdd(tapW, w, mul(both(high), x)));
  }
  states.u = u;
  states.w = w;
  states.lastInput = lastInput;
}

/** So much of the low-pass, the band-pass and the high-pass. */
function output(u: Pair, w: Pair, x: Pair, d: f64, low: f64, band: f64, high: f64): Pair {
  const tapU = 0.5 * d * (band - high);
  const tapW = 0.5 * (low - high) - d * tapU;
  return mulAdd(both(tapU), u, mulAdd(both(tapW), w, mul(both(high), x)));
}
