/**
 * The VCVS circuit as a state-space model; docs/filter.md has the equations.
 *
 * The states are the capacitor voltages in the coordinates u = 2 (vc1 + 2 vc2) and w = 2 vc2. There the
 * circuit is u' = ω (2x − w), w' = ω (u − d w) with d = 2 − k, and the bilinear step solves by hand.
 */

import { createBlock, TINY } from '../block.js';
import { Smoother, type Smoothing } from '../smoother.js';

export const MIN_CUTOFF_HZ = 10;
export const MAX_CUTOFF_OF_RATE = 0.49;
const MAX_THETA = Math.PI * MAX_CUTOFF_OF_RATE;

export class FilterChannel {
  /** The input of one block, which the filter replaces by its output. */
  readonly samples = createBlock();
  u = NaN;
  w = NaN;
  lastInput = NaN;
}

/** The factor on the cutoff in each frame, for even and for odd channels. */
export interface Sweep {
  /** False promises that `left` is all ones. */
  readonly active: boolean;
  readonly left: Float64Array;
  /** Read only while `stereo`. */
  readonly right: Float64Array;
  readonly stereo: boolean;
}

export class Filter {
  /** θ = ω / (2 × rate). Like d, it is linear in the control it stands for, so it glides as that would. */
  readonly theta: Smoother;
  readonly d: Smoother;
  readonly p: Smoother;
  readonly g: Smoother;
  readonly channels: FilterChannel[];
  private readonly minTheta: number;
  private moving = false;
  /** Where `glide` leaves the four controls, since each pair of channels sets out from the same values. */
  private readonly reached = new Float64Array(4);

  constructor(
    rate: number,
    channels: number,
    private readonly smoothing: Smoothing,
  ) {
    [this.theta, this.d, this.p, this.g] = Array.from({ length: 4 }, () => new Smoother(smoothing));
    this.channels = Array.from({ length: channels }, () => new FilterChannel());
    this.minTheta = (Math.PI * MIN_CUTOFF_HZ) / rate;
  }

  /** Empties the capacitors and puts the controls at their targets. */
  reset(): void {
    this.theta.reset();
    this.d.reset();
    this.p.reset();
    this.g.reset();
    this.moving = false;
    for (let c = 0; c < this.channels.length; c++) {
      const channel = this.channels[c];
      channel.u = channel.w = channel.lastInput = 0;
    }
  }

  /** Channels go in pairs that share coefficients. One that is alone is paired with itself. */
  run(sweep: Sweep, frames: number): void {
    const { channels, theta, d, p, g, reached } = this;
    this.moving ||=
      theta.value !== theta.target || d.value !== d.target || p.value !== p.target || g.value !== g.target;
    this.moving ||= sweep.active;
    const stride = sweep.stereo ? 1 : 2;
    for (let c = 0; c < channels.length; c += stride) {
      const partner = channels[Math.min(c + stride, channels.length) - 1];
      if (this.moving) this.glide(channels[c], partner, c & 1 ? sweep.right : sweep.left, frames);
      else this.rest(channels[c], partner, frames);
    }
    if (!this.moving) return;
    theta.value = reached[0];
    d.value = reached[1];
    p.value = reached[2];
    g.value = reached[3];
  }

  settle(): void {
    this.theta.settle();
    this.d.settle();
    this.p.settle();
    this.g.settle();
    this.moving = false;
    for (let c = 0; c < this.channels.length; c++) {
      const channel = this.channels[c];
      if (Math.abs(channel.u) + Math.abs(channel.w) < TINY) channel.u = channel.w = 0;
    }
  }

  /** New coefficients for every frame. One fused loop lets the CPU overlap them with the recursion. */
  private glide(a: FilterChannel, b: FilterChannel, factors: Float64Array, frames: number): void {
    const { minTheta, reached } = this;
    const { pole } = this.smoothing;
    const thetaPull = this.theta.target * (1 - pole);
    const dPull = this.d.target * (1 - pole);
    const pPull = this.p.target * (1 - pole);
    const gPull = this.g.target * (1 - pole);
    let theta = this.theta.value;
    let d = this.d.value;
    let p = this.p.value;
    let g = this.g.value;
    const samplesA = a.samples;
    const samplesB = b.samples;
    let { u: uA, w: wA, lastInput: lastA } = a;
    let { u: uB, w: wB, lastInput: lastB } = b;

    for (let i = 0; i < frames; i++) {
      theta = theta * pole + thetaPull;
      d = d * pole + dPull;
      p = p * pole + pPull;
      g = g * pole + gPull;
      let angle = theta * factors[i];
      if (angle > MAX_THETA) angle = MAX_THETA;
      if (angle < minTheta) angle = minTheta;
      // The [7/6] Padé approximant of the tangent, which moves the cutoff by under 1e-8 of itself.
      const z = angle * angle;
      const t =
        (angle * (135135 + z * (-17325 + z * (378 - z)))) / (135135 + z * (-62370 + z * (3150 - 28 * z)));
      const inverse = 1 / (1 + t * (d + t));
      const tapU = d * p * ((1 - p) * g - 0.5);
      const tapW = 0.5 - p - d * tapU;

      const xA = samplesA[i];
      const xB = samplesB[i];
      const sumA = xA + lastA;
      const sumB = xB + lastB;
      const midA = (wA + t * (uA + t * sumA)) * inverse;
      const midB = (wB + t * (uB + t * sumB)) * inverse;
      wA = midA + midA - wA;
      wB = midB + midB - wB;
      uA += (t + t) * (sumA - midA);
      uB += (t + t) * (sumB - midB);
      lastA = xA;
      lastB = xB;
      samplesA[i] = tapU * uA + tapW * wA + p * xA;
      samplesB[i] = tapU * uB + tapW * wB + p * xB;
    }

    reached[0] = theta;
    reached[1] = d;
    reached[2] = p;
    reached[3] = g;
    a.u = uA;
    a.w = wA;
    a.lastInput = lastA;
    b.u = uB;
    b.w = wB;
    b.lastInput = lastB;
  }

  /** The same step multiplied out into a matrix, which is dearer to make and quicker to apply. */
  private rest(a: FilterChannel, b: FilterChannel, frames: number): void {
    const d = this.d.value;
    const p = this.p.value;
    const t = Math.tan(Math.min(MAX_THETA, Math.max(this.minTheta, this.theta.value)));
    const cross = (2 * t) / (1 + t * (d + t));
    const intoW = t * cross;
    const intoU = cross + d * intoW;
    const keepU = 1 - intoW;
    const keepW = keepU - d * cross;
    const tapU = d * p * ((1 - p) * this.g.value - 0.5);
    const tapW = 0.5 - p - d * tapU;
    const samplesA = a.samples;
    const samplesB = b.samples;
    let { u: uA, w: wA, lastInput: lastA } = a;
    let { u: uB, w: wB, lastInput: lastB } = b;

    for (let i = 0; i < frames; i++) {
      const xA = samplesA[i];
      const xB = samplesB[i];
      const sumA = xA + lastA;
      const sumB = xB + lastB;
      const nextA = intoU * sumA + keepU * uA - cross * wA;
      const nextB = intoU * sumB + keepU * uB - cross * wB;
      wA = intoW * sumA + keepW * wA + cross * uA;
      wB = intoW * sumB + keepW * wB + cross * uB;
      uA = nextA;
      uB = nextB;
      lastA = xA;
      lastB = xB;
      samplesA[i] = p * xA + tapU * uA + tapW * wA;
      samplesB[i] = p * xB + tapU * uB + tapW * wB;
    }

    a.u = uA;
    a.w = wA;
    a.lastInput = lastA;
    b.u = uB;
    b.w = wB;
    b.lastInput = lastB;
  }
}
