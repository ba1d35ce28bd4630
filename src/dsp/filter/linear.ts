/**
 * The VCVS circuit as a state-space model; docs/filter.md has the equations.
 *
 * The states are the capacitor voltages in the coordinates u = 2 (vc1 + 2 vc2) and w = 2 vc2. There the
 * circuit is u' = ω (2x − w), w' = ω (u − d w) with d = 2 − k, and the bilinear step solves by hand.
 */

import { applyGains, TINY } from '../block.js';
import type { Smoothing } from '../smoother.js';
import { Controls, type Filter, type Setting, SILENT, type Sweep, WHOLE } from './filter.js';

class Channel {
  u = NaN;
  w = NaN;
  lastInput = NaN;
}

export class LinearFilter implements Filter {
  readonly delayFrames = 0;
  readonly controls: Controls;
  readonly channels: Channel[];
  private moving = false;
  /** Where `glide` leaves the four controls, since each pair of channels sets out from the same values. */
  private readonly reached = new Float64Array(4);

  /**
   * `sheds` scales the states down as the damping rises. A sharp resonance holds far more than its taps let
   * out, and would else burst out as they open.
   */
  constructor(
    rate: number,
    channels: number,
    private readonly smoothing: Smoothing,
    private readonly sheds = false,
  ) {
    this.controls = new Controls(rate, smoothing);
    this.channels = Array.from({ length: channels }, () => new Channel());
  }

  get isSilent(): boolean {
    let sum = 0;
    for (let c = 0; c < this.channels.length; c++) {
      sum += Math.abs(this.channels[c].u) + Math.abs(this.channels[c].w);
    }
    return sum < SILENT;
  }

  setTargets(setting: Setting): void {
    this.controls.setTargets(setting);
  }

  reset(): void {
    this.controls.reset();
    this.moving = false;
    for (let c = 0; c < this.channels.length; c++) {
      const channel = this.channels[c];
      channel.u = channel.w = channel.lastInput = 0;
    }
  }

  /** Channels go in pairs that share coefficients. One that is alone is paired with itself. */
  run(samples: Float64Array[], share: Float64Array, sweep: Sweep, frames: number): void {
    const { reached } = this;
    const { theta, d, p, g } = this.controls;
    if (share !== WHOLE) applyGains(samples, share, frames);
    this.moving ||=
      theta.value !== theta.target || d.value !== d.target || p.value !== p.target || g.value !== g.target;
    this.moving ||= sweep.active;
    const stride = sweep.stereo ? 1 : 2;
    for (let c = 0; c < samples.length; c += stride) {
      const partner = Math.min(c + stride, samples.length) - 1;
      if (this.moving) this.glide(samples, c, partner, c & 1 ? sweep.right : sweep.left, frames);
      else this.rest(samples, c, partner, frames);
    }
    if (!this.moving) return;
    theta.value = reached[0];
    d.value = reached[1];
    p.value = reached[2];
    g.value = reached[3];
  }

  align(): void {
    // There is no delay to match.
  }

  settle(): void {
    this.controls.settle();
    this.moving = false;
    for (let c = 0; c < this.channels.length; c++) {
      const channel = this.channels[c];
      if (Math.abs(channel.u) + Math.abs(channel.w) < TINY) channel.u = channel.w = 0;
    }
  }

  /** New coefficients for every frame. One fused loop lets the CPU overlap them with the recursion. */
  private glide(
    samples: Float64Array[],
    first: number,
    last: number,
    factors: Float64Array,
    frames: number,
  ): void {
    const { controls, reached, sheds } = this;
    const { minTheta, maxTheta } = controls;
    const { pole } = this.smoothing;
    const thetaPull = controls.theta.target * (1 - pole);
    const dPull = controls.d.target * (1 - pole);
    const pPull = controls.p.target * (1 - pole);
    const gPull = controls.g.target * (1 - pole);
    let theta = controls.theta.value;
    let d = controls.d.value;
    let p = controls.p.value;
    let g = controls.g.value;
    const a = this.channels[first];
    const b = this.channels[last];
    const samplesA = samples[first];
    const samplesB = samples[last];
    let { u: uA, w: wA, lastInput: lastA } = a;
    let { u: uB, w: wB, lastInput: lastB } = b;

    for (let i = 0; i < frames; i++) {
      theta = theta * pole + thetaPull;
      const lastD = d;
      d = d * pole + dPull;
      if (sheds) {
        const kept = Math.min(1, lastD / d);
        uA *= kept;
        wA *= kept;
        uB *= kept;
        wB *= kept;
      }
      p = p * pole + pPull;
      g = g * pole + gPull;
      let angle = theta * factors[i];
      if (angle > maxTheta) angle = maxTheta;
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
  private rest(samples: Float64Array[], first: number, last: number, frames: number): void {
    const { controls } = this;
    const d = controls.d.value;
    const p = controls.p.value;
    const t = Math.tan(Math.min(controls.maxTheta, Math.max(controls.minTheta, controls.theta.value)));
    const cross = (2 * t) / (1 + t * (d + t));
    const intoW = t * cross;
    const intoU = cross + d * intoW;
    const keepU = 1 - intoW;
    const keepW = keepU - d * cross;
    const tapU = d * p * ((1 - p) * controls.g.value - 0.5);
    const tapW = 0.5 - p - d * tapU;
    const a = this.channels[first];
    const b = this.channels[last];
    const samplesA = samples[first];
    const samplesB = samples[last];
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
