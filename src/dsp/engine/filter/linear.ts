/**
 * The VCVS circuit as a state-space model; docs/development/filter.md derives it.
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

import { Block, createBlock, setTwo, Sides, twoOf } from '../core/block';
import { Curve } from '../core/curve';
import { TINY } from '../core/maths';
import { add, both, cubic, div, mul, mulAdd, pair, Pair, size, sub, sumOf } from '../core/pair';
import { Angle } from '../core/path';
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
  /** For each frame: t, 2 / (1 + t d + t²), and how much of u and of w the output takes. */
  private readonly t: Sides = new Sides();
  private readonly inverse: Sides = new Sides();
  private readonly tapU: Block = createBlock();
  private readonly tapW: Block = createBlock();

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

  /** `output` may be `input`. `kept`, if given, scales the states ahead of each frame. */
  run(
    output: Signal,
    input: Signal,
    angle: Angle,
    d: Curve,
    taps: Taps,
    frames: i32,
    kept: Block | null = null,
  ): void {
    const moves = angle.moves || d.moves || taps.moves;
    this.derive(angle, d.values, taps, moves ? frames : 1);
    for (let p = 0; p < output.length; p++) {
      if (moves) this.glide(this.states[p], output[p], input[p], taps.high, frames, kept);
      else this.rest(this.states[p], output[p], input[p], d.at(0), taps.high[0], frames);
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

  private derive(angle: Angle, ds: Block, taps: Taps, frames: i32): void {
    this.t.part(angle.differ);
    this.inverse.part(angle.differ);
    warp(this.t.left, this.inverse.left, angle.left, ds, frames);
    if (angle.differ) warp(this.t.right, this.inverse.right, angle.right, ds, frames);
    for (let i = 0; i < frames; i += 2) {
      const d = twoOf(ds, i);
      const high = twoOf(taps.high, i);
      const tapU = mul(mul(both(0.5), d), sub(twoOf(taps.band, i), high));
      setTwo(this.tapU, i, tapU);
      setTwo(this.tapW, i, sub(mul(both(0.5), sub(twoOf(taps.low, i), high)), mul(d, tapU)));
    }
  }

  private glide(
    states: States,
    output: PairBlock,
    input: PairBlock,
    tapX: Block,
    frames: i32,
    kept: Block | null,
  ): void {
    const leftT = this.t.left;
    const rightT = this.t.right;
    const leftInverse = this.inverse.left;
    const rightInverse = this.inverse.right;
    const tapU = this.tapU;
    const tapW = this.tapW;
    let u = states.u;
    let w = states.w;
    let lastInput = states.lastInput;
    for (let i = 0; i < frames; i++) {
      if (kept) {
        u = mul(u, both(kept[i]));
        w = mul(w, both(kept[i]));
      }
      const t = pair(leftT[i], rightT[i]);
      const x = input[i];
      const inputs = add(x, lastInput);
      // Twice w, half-way through the step.
      const twice = mul(mulAdd(t, u, mulAdd(mul(t, t), inputs, w)), pair(leftInverse[i], rightInverse[i]));
      u = sub(mulAdd(add(t, t), inputs, u), mul(t, twice));
      w = sub(twice, w);
      lastInput = x;
      output[i] = mulAdd(both(tapU[i]), u, mulAdd(both(tapW[i]), w, mul(both(tapX[i]), x)));
    }
    states.u = u;
    states.w = w;
    states.lastInput = lastInput;
  }

  /** The same step multiplied out into a matrix, which is dearer to make and quicker to apply. */
  private rest(states: States, output: PairBlock, input: PairBlock, d: f64, tapX: f64, frames: i32): void {
    const t = this.t.at(0);
    const cross = mul(t, this.inverse.at(0));
    const intoW = mul(t, cross);
    const intoU = mulAdd(both(d), intoW, cross);
    const keepU = sub(both(1), intoW);
    const keepW = sub(keepU, mul(both(d), cross));
    const tapU = both(this.tapU[0]);
    const tapW = both(this.tapW[0]);
    let u = states.u;
    let w = states.w;
    let lastInput = states.lastInput;
    for (let i = 0; i < frames; i++) {
      const x = input[i];
      const inputs = add(x, lastInput);
      const next = mulAdd(keepU, u, sub(mul(intoU, inputs), mul(cross, w)));
      w = mulAdd(keepW, w, mulAdd(cross, u, mul(intoW, inputs)));
      u = next;
      lastInput = x;
      output[i] = mulAdd(tapU, u, mulAdd(tapW, w, mul(both(tapX), x)));
    }
    states.u = u;
    states.w = w;
    states.lastInput = lastInput;
  }
}

function warp(ts: Block, inverses: Block, angles: Block, ds: Block, frames: i32): void {
  for (let i = 0; i < frames; i += 2) {
    const t = tangent(limitAngle(twoOf(angles, i)));
    setTwo(ts, i, t);
    setTwo(inverses, i, div(both(2), mulAdd(t, add(twoOf(ds, i), t), both(1))));
  }
}
