/**
 * The way up to the circuit's rate and down again, with the input stage on the way up.
 *
 * Each doubling is a polyphase half-band filter: two chains of first-order all-passes, which take the sections
 * in turns. Up and then down, the two act as one all-pass, so the treble keeps its level. The sections are
 * written out, several stages to a loop, since that keeps their states in registers and halves the cost.
 */

import { BLOCK } from '../../block.js';

/** Elliptic, from 48 to 96 kHz: 112 dB down above 28 kHz. */
const STEEP = Float64Array.of(
  0.033397507752,
  0.126292938978,
  0.260582948457,
  0.415885885622,
  0.57735026919,
  0.739707378356,
  0.908403153754,
);
/** Elliptic, from 96 to 192 kHz: 116 dB down above 80 kHz. */
const MEDIUM = Float64Array.of(0.059164841023, 0.253259655376, 0.656262596368);
/** Butterworth's third order, from 192 to 384 kHz: 50 dB down above 174 kHz. */
const GENTLE = Float64Array.of(1 / 3);

/** From this rate on, the device has done the first doubling. */
const HIGH_RATE = 80_000;

/** The [7/6] Padé approximant of tanh x is x (T0 + T1 x² + T2 x⁴ + T3 x⁶) / (T0 + T4 x² + T5 x⁴ + x⁶). */
const TANH = Float64Array.from([135135, 17325, 378, 1, 62370, 3150], (term) => term / 28);
/** The square of the x at which that reaches 1. */
const SATURATED = 4.971786858527936 ** 2;

/** Where each stage's states begin. */
const [STEEP_UP, STEEP_DOWN, REST_UP, REST_DOWN, END] = [0, 7, 14, 18, 22];
export const OVERSAMPLER_STATES = END;

/** The circuit's steps in one frame. */
export function factorAt(rate: number): number {
  return rate < HIGH_RATE ? 8 : 4;
}

/** The delay of low frequencies on the way up and down again, in frames. */
export function delayFramesAt(rate: number): number {
  const stages = rate < HIGH_RATE ? [STEEP, MEDIUM, GENTLE] : [MEDIUM, GENTLE];
  const delays = stages.map((stage) => stage.reduce((sum, a) => sum + (1 - a) / (1 + a), 0));
  return delays.reduce((sum, delay, doublings) => sum + delay / 2 ** doublings, 0);
}

/** The input stage gives `swing × tanh(gain × x)`. Both are given for each frame. */
export interface InputStage {
  readonly gain: Float64Array;
  readonly swing: Float64Array;
}

/** Resamples one channel. */
export class Oversampler {
  /** The signal at the inner rate. */
  readonly inner: Float64Array;
  private readonly doubled = new Float64Array(2 * BLOCK);
  /** 1 if the steep stage is used, and else 0. */
  private readonly shift: number;

  /** `state` is the caller's, who clears and copies it. */
  constructor(
    rate: number,
    private readonly state: Float64Array,
  ) {
    this.inner = new Float64Array(BLOCK * factorAt(rate));
    this.shift = rate < HIGH_RATE ? 1 : 0;
  }

  /** Fills `inner`. */
  up(samples: Float64Array, stage: InputStage, frames: number): void {
    const { doubled, shift } = this;
    if (shift > 0) this.runSteep(samples, doubled, true, frames);
    this.quadruple(shift > 0 ? doubled : samples, stage, frames << shift);
  }

  /** Fills `samples` from `inner`. */
  down(samples: Float64Array, frames: number): void {
    const { doubled, shift } = this;
    this.quarter(shift > 0 ? doubled : samples, frames << shift);
    if (shift > 0) this.runSteep(doubled, samples, false, frames);
  }

  private runSteep(from: Float64Array, to: Float64Array, up: boolean, frames: number): void {
    const { state } = this;
    const at = up ? STEEP_UP : STEEP_DOWN;
    const a0 = STEEP[0];
    const a1 = STEEP[1];
    const a2 = STEEP[2];
    const a3 = STEEP[3];
    const a4 = STEEP[4];
    const a5 = STEEP[5];
    const a6 = STEEP[6];
    let z0 = state[at];
    let z1 = state[at + 1];
    let z2 = state[at + 2];
    let z3 = state[at + 3];
    let z4 = state[at + 4];
    let z5 = state[at + 5];
    let z6 = state[at + 6];
    for (let i = 0; i < frames; i++) {
      const x0 = from[up ? i : 2 * i + 1];
      const x1 = up ? x0 : from[2 * i];
      const y0 = a0 * x0 + z0;
      const y1 = a1 * x1 + z1;
      const y2 = a2 * y0 + z2;
      const y3 = a3 * y1 + z3;
      const y4 = a4 * y2 + z4;
      const y5 = a5 * y3 + z5;
      const y6 = a6 * y4 + z6;
      z0 = x0 - a0 * y0;
      z1 = x1 - a1 * y1;
      z2 = y0 - a2 * y2;
      z3 = y1 - a3 * y3;
      z4 = y2 - a4 * y4;
      z5 = y3 - a5 * y5;
      z6 = y4 - a6 * y6;
      if (up) {
        to[2 * i] = y6;
        to[2 * i + 1] = y5;
      } else to[i] = 0.5 * (y6 + y5);
    }
    state[at] = z0;
    state[at + 1] = z1;
    state[at + 2] = z2;
    state[at + 3] = z3;
    state[at + 4] = z4;
    state[at + 5] = z5;
    state[at + 6] = z6;
  }

  /** The medium stage, the input stage and the gentle stage. Half the inner rate is enough for the tanh. */
  private quadruple(from: Float64Array, { gain: gains, swing: swings }: InputStage, count: number): void {
    const { state, inner, shift } = this;
    const a0 = MEDIUM[0];
    const a1 = MEDIUM[1];
    const a2 = MEDIUM[2];
    const a3 = GENTLE[0];
    const a3a3 = a3 * a3;
    const pass = 1 - a3a3;
    const t0 = TANH[0];
    const t1 = TANH[1];
    const t2 = TANH[2];
    const t3 = TANH[3];
    const t4 = TANH[4];
    const t5 = TANH[5];
    let z0 = state[REST_UP];
    let z1 = state[REST_UP + 1];
    let z2 = state[REST_UP + 2];
    let z3 = state[REST_UP + 3];
    for (let i = 0, at = 0; i < count; i++, at += 4) {
      const x = from[i];
      const y0 = a0 * x + z0;
      const y1 = a1 * x + z1;
      const y2 = a2 * y0 + z2;
      z0 = x - a0 * y0;
      z1 = x - a1 * y1;
      z2 = y0 - a2 * y2;

      const gain = gains[i >> shift];
      const swing = swings[i >> shift];
      let first = gain * y2;
      let second = gain * y1;
      const f = first * first;
      const s = second * second;
      if (f > SATURATED) first = first > 0 ? swing : -swing;
      else first = (swing * first * (t0 + f * t1 + f * f * (t2 + f * t3))) / (t0 + f * t4 + f * f * (t5 + f));
      if (s > SATURATED) second = second > 0 ? swing : -swing;
      else
        second = (swing * second * (t0 + s * t1 + s * s * (t2 + s * t3))) / (t0 + s * t4 + s * s * (t5 + s));

      const y3 = a3 * first + z3;
      const y4 = a3 * (second - y3) + first;
      z3 = pass * (second - a3 * first) + a3a3 * z3;
      inner[at] = y3;
      inner[at + 1] = first;
      inner[at + 2] = y4;
      inner[at + 3] = second;
    }
    state[REST_UP] = z0;
    state[REST_UP + 1] = z1;
    state[REST_UP + 2] = z2;
    state[REST_UP + 3] = z3;
  }

  /** The gentle stage and the medium stage. */
  private quarter(to: Float64Array, count: number): void {
    const { state, inner } = this;
    const a0 = MEDIUM[0];
    const a1 = MEDIUM[1];
    const a2 = MEDIUM[2];
    const a3 = GENTLE[0];
    const a3a3 = a3 * a3;
    const pass = 1 - a3a3;
    let z0 = state[REST_DOWN];
    let z1 = state[REST_DOWN + 1];
    let z2 = state[REST_DOWN + 2];
    let z3 = state[REST_DOWN + 3];
    for (let i = 0, at = 0; i < count; i++, at += 4) {
      const first = inner[at + 1];
      const second = inner[at + 3];
      const y3 = a3 * first + z3;
      const y4 = a3 * (second - y3) + first;
      z3 = pass * (second - a3 * first) + a3a3 * z3;

      const x1 = y3 + inner[at];
      const x0 = y4 + inner[at + 2];
      const y0 = a0 * x0 + z0;
      const y1 = a1 * x1 + z1;
      const y2 = a2 * y0 + z2;
      z0 = x0 - a0 * y0;
      z1 = x1 - a1 * y1;
      z2 = y0 - a2 * y2;
      to[i] = 0.25 * (y2 + y1);
    }
    state[REST_DOWN] = z0;
    state[REST_DOWN + 1] = z1;
    state[REST_DOWN + 2] = z2;
    state[REST_DOWN + 3] = z3;
  }
}
