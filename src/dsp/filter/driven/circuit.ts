/**
 * The VCVS circuit with two diodes across Rq, stepped at the inner rate. docs/filter.md has the equations.
 *
 * With u = vc1 + 2 vc2 and w = vc2 it is u' = ω (s − w), w' = ω (u − 2w + vd). Each trapezoidal integrator keeps
 * its voltage half a step ahead, as U and W. One step is then
 *
 *   h = (W + t U + t² s) / (c n Vt (1 + t)²)       t = tan(ω / (2 × inner rate)), b = t / (1 + t)², c = 1/k − b
 *   j = Ω(L + h) − Ω(L − h)                        the diodes' current, with Wright's omega function Ω
 *   w = n Vt (h / k − b j)
 *   W ← 2w − W,  U ← U + 2t (s − w)
 *
 * Each step waits for the one before, and that wait is most of the cost. So within a frame h itself is the
 * state, the constant factors are multiplied out, and two channels step side by side.
 */

import { BLOCK } from '../../block.js';
import * as filter from '../filter.js';
import type { DrivenKnobs } from './knobs.js';
import * as omega from './omega.js';

// V8 folds a constant of this module into the code, but looks an import up every time.
const { OMEGA, OMEGA_MASK, OMEGA_ORIGIN, OMEGA_STEPS } = omega;
const { LEAST_DAMPING } = filter;

/** A silicon diode's n Vt, and its saturation current times Rb. Both are in volts. */
const N_VT = 1.752 * 0.025865;
const IS_RB = 2.52e-9 * 10e3;
/** Keeps 1/k finite at q = 0.5. */
const MOST_DAMPING = 2 - 1e-6;
/** The logarithm of 1/c is expanded around this value. */
const LOG_CENTRE = 1.5;
const KNEE_AT_CENTRE = OMEGA_STEPS * (Math.log((IS_RB * LOG_CENTRE) / N_VT) - OMEGA_ORIGIN);

/** The coefficients of one frame, in the order in which they are stored. */
const [FROM_W, FROM_U, INTO, KNEE, LOOP, DIODES, BACK, TAP_S, TAP_R, TAP_M, TO_W, TO_U] = Array(12).keys();
const STRIDE = 12;

/** The circuit's coefficients for each frame of a block, on one side of the stereo sweep. */
export class Coefficients {
  readonly values = new Float64Array(BLOCK * STRIDE);

  constructor(private readonly factor: number) {}

  derive(knobs: DrivenKnobs, factors: Float64Array, frames: number): void {
    const { values } = this;
    const { theta, d: ds, p: ps, g: gs, makeUp, shrink } = knobs;
    const { minTheta, maxTheta } = knobs.controls;
    const perStep = 1 / this.factor;
    for (let i = 0; i < frames; i++) {
      let angle = theta[i] * factors[i];
      if (angle > maxTheta) angle = maxTheta;
      if (angle < minTheta) angle = minTheta;
      angle *= perStep;
      // The angle is small, so the tangent's series is good to 0.02 cents.
      const z = angle * angle;
      const t = angle * (1 + z * (1 / 3) + z * z * (2 / 15 + z * (17 / 315)));
      let d = ds[i];
      if (d > MOST_DAMPING) d = MOST_DAMPING;
      const k = 2 - d;
      const poles = 1 + t * (d + t);
      const square = (1 + t) * (1 + t);
      const twiceRest = 2 - 2 * t * t;

      // ln(1/c) as 2 artanh y, by the [5/4] Padé approximant. It is good to 1e-7 down to k = 0.75. Further down
      // it drifts, but there the diodes hardly conduct.
      const y = (k * square - LOG_CENTRE * poles) / (k * square + LOG_CENTRE * poles);
      const yy = y * y;
      const log = (y * (1890 + yy * (128 * yy - 1470))) / (945 + yy * (225 * yy - 1050));

      const overPoles = 1 / poles;
      const scale = (OMEGA_STEPS / N_VT) * k * overPoles;
      // One division gives all of 1/scale, 1/t and 1/twiceRest.
      const overAll = 1 / (k * t * twiceRest);
      const overT = k * twiceRest * overAll;
      const unscale = (N_VT / OMEGA_STEPS) * poles * t * twiceRest * overAll;
      const overRest = k * t * overAll;

      const p = ps[i];
      if (d < LEAST_DAMPING) d = LEAST_DAMPING;
      const band = d * p * (2 * (1 - p) * gs[i] - 1) * overT;
      const level = makeUp[i];
      const fromW = scale * shrink[i];
      const at = (i & 0xffff) * STRIDE;
      values[at + FROM_W] = fromW;
      values[at + FROM_U] = fromW * t;
      values[at + INTO] = scale * t * t;
      values[at + KNEE] = KNEE_AT_CENTRE + OMEGA_STEPS * log;
      values[at + LOOP] = twiceRest * overPoles;
      values[at + DIODES] = (scale * twiceRest * N_VT * t) / square;
      values[at + BACK] = 4 * overRest;
      values[at + TAP_S] = level * p;
      values[at + TAP_R] = level * unscale * (1 - 2 * p + band) * overRest;
      values[at + TAP_M] = level * unscale * 0.5 * band;
      values[at + TO_W] = 0.5 * unscale;
      values[at + TO_U] = unscale * overT;
    }
  }
}

/** What the circuit needs of one channel. */
export interface Side {
  /** U and W, in volts. */
  readonly capacitors: Float64Array;
  /** The input stage's voltage at the inner rate, which the circuit replaces by its output. */
  readonly inner: Float64Array;
  readonly coefficients: Coefficients;
}

/**
 * Steps two channels, or one if `a` is `b`. In the loop m is W and r is w, each times a constant, and h is in
 * the table's positions. What the diodes `pull` from the next h comes last, as all else can be ready sooner.
 */
export function stepCircuit(a: Side, b: Side, factor: number, frames: number): void {
  const paired = a !== b;
  const samplesA = a.inner;
  const ofA = a.coefficients.values;
  let uA = a.capacitors[0];
  let wA = a.capacitors[1];
  const samplesB = b.inner;
  const ofB = b.coefficients.values;
  let uB = b.capacitors[0];
  let wB = b.capacitors[1];
  for (let frame = 0, i = 0; frame < frames; frame++) {
    const at = (frame & 0xffff) * STRIDE;
    const intoA = ofA[at + INTO];
    const kneeA = ofA[at + KNEE];
    const loopA = ofA[at + LOOP];
    const diodesA = ofA[at + DIODES];
    const backA = ofA[at + BACK];
    const tapSA = ofA[at + TAP_S];
    const tapRA = ofA[at + TAP_R];
    const tapMA = ofA[at + TAP_M];
    let mA = ofA[at + FROM_W] * wA;
    let nextA = mA + ofA[at + FROM_U] * uA;
    let pullA = 0;
    mA += mA;

    const intoB = ofB[at + INTO];
    const kneeB = ofB[at + KNEE];
    const loopB = ofB[at + LOOP];
    const diodesB = ofB[at + DIODES];
    const backB = ofB[at + BACK];
    const tapSB = ofB[at + TAP_S];
    const tapRB = ofB[at + TAP_R];
    const tapMB = ofB[at + TAP_M];
    let mB = ofB[at + FROM_W] * wB;
    let nextB = mB + ofB[at + FROM_U] * uB;
    let pullB = 0;
    mB += mB;

    const end = i + factor;
    do {
      {
        const s = samplesA[i];
        const input = intoA * s;
        const ahead = nextA + input;
        const h = ahead - pullA;
        const up = kneeA + ahead - pullA;
        const down = kneeA - ahead + pullA;
        const n = up & OMEGA_MASK;
        const o = down & OMEGA_MASK;
        const forward = OMEGA[n] + up * OMEGA[n + 1] + up * up * OMEGA[n + 2];
        const reverse = OMEGA[o] + down * OMEGA[o + 1] + down * down * OMEGA[o + 2];
        const free = loopA * h;
        pullA = diodesA * (forward - reverse);
        const r = free - pullA;
        samplesA[i] = tapSA * s - tapMA * mA + tapRA * r;
        nextA = h + (input - mA) + free;
        mA = backA * r - mA;
      }
      if (paired) {
        const s = samplesB[i];
        const input = intoB * s;
        const ahead = nextB + input;
        const h = ahead - pullB;
        const up = kneeB + ahead - pullB;
        const down = kneeB - ahead + pullB;
        const n = up & OMEGA_MASK;
        const o = down & OMEGA_MASK;
        const forward = OMEGA[n] + up * OMEGA[n + 1] + up * up * OMEGA[n + 2];
        const reverse = OMEGA[o] + down * OMEGA[o + 1] + down * down * OMEGA[o + 2];
        const free = loopB * h;
        pullB = diodesB * (forward - reverse);
        const r = free - pullB;
        samplesB[i] = tapSB * s - tapMB * mB + tapRB * r;
        nextB = h + (input - mB) + free;
        mB = backB * r - mB;
      }
    } while (++i < end);
    wA = mA * ofA[at + TO_W];
    uA = (nextA - pullA - 0.5 * mA) * ofA[at + TO_U];
    wB = mB * ofB[at + TO_W];
    uB = (nextB - pullB - 0.5 * mB) * ofB[at + TO_U];
  }
  a.capacitors[0] = uA;
  a.capacitors[1] = wA;
  if (!paired) return;
  b.capacitors[0] = uB;
  b.capacitors[1] = wB;
}
