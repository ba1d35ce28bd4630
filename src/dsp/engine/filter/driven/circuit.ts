/**
 * The VCVS circuit with two diodes across Rq, stepped at the inner rate. docs/development/filter.md derives it.
 *
 * With u = vc1 + 2 vc2 and w = vc2 it is u' = ω (s − w), w' = ω (u − 2w + vd). Each trapezoidal integrator keeps
 * its voltage half a step ahead, as U and W. One step is then
 *
 *   h = (W + t U + t² s) / (c n Vt (1 + t)²)       t = tan(ω / (2 × inner rate)), b = t / (1 + t)², c = 1/k − b
 *   j = Ω(L + h) − Ω(L − h)                        the diodes' current, with L = ln(Is Rb / (c n Vt))
 *   w = n Vt (h / k − b j)
 *   W ← 2w − W,  U ← U + 2t (s − w)
 *
 * Each step waits for the one before, and that wait is most of the cost. So within a frame h itself is the
 * state, in the table's positions, and the constant factors are multiplied out.
 */

import { LEAST_DAMPING } from '../../../common/circuits';
import { add, both, cubic, div, mul, mulAdd, Pair, sub } from '../../core/pair';
import { omega, OMEGA_ORIGIN, OMEGA_STEPS } from './omega';

/** A silicon diode's n Vt, and its saturation current times Rb. Both are in volts. */
const N_VT: f64 = 1.752 * 0.025865;
const IS_RB: f64 = 2.52e-9 * 10e3;
/** Keeps 1/k finite at q = 0.5. */
const MOST_DAMPING: f64 = 2 - 1e-6;
/** The logarithm of 1/c is expanded around this value. */
const LOG_CENTRE: f64 = 1.5;
const KNEE_AT_CENTRE: f64 = OMEGA_STEPS * (Math.log((IS_RB * LOG_CENTRE) / N_VT) - OMEGA_ORIGIN);

/**
 * ln(a / b) as 2 artanh y, by the [5/4] Padé approximant. It is good to 1e-7 down to k = 0.75. Further down it
 * drifts, but there the diodes hardly conduct.
 */
function logOfRatio(a: Pair, b: Pair): Pair {
  const y = div(sub(a, b), add(a, b));
  const yy = mul(y, y);
  const above = mulAdd(yy, mulAdd(yy, both(128), both(-1470)), both(1890));
  return div(mul(y, above), mulAdd(yy, mulAdd(yy, both(225), both(-1050)), both(945)));
}

/** The circuit's constants for one frame. */
export class Coefficients {
  /** From volts to h's units, and back. */
  fromW: Pair = both(0);
  fromU: Pair = both(0);
  toW: Pair = both(0);
  toU: Pair = both(0);
  into: Pair = both(0);
  /** L. */
  knee: Pair = both(0);
  loop: Pair = both(0);
  diodes: Pair = both(0);
  back: Pair = both(0);
  tapS: Pair = both(0);
  tapR: Pair = both(0);
  tapM: Pair = both(0);

  /** `angle` is θ for one step. The output is so much of the low-pass, the band-pass and the high-pass. */
  derive(angle: Pair, damping: f64, low: f64, band: f64, high: f64): void {
    // The angle is small, so the tangent's series is good to 0.02 cents.
    const t = mul(angle, cubic(mul(angle, angle), 1, 1 / 3, 2 / 15, 17 / 315));
    const d = min(damping, MOST_DAMPING);
    const k = both(2 - d);
    const tt = mul(t, t);
    const poles = mulAdd(t, add(both(d), t), both(1));
    const square = mul(add(both(1), t), add(both(1), t));
    const twiceRest = mulAdd(tt, both(-2), both(2));
    const overPoles = div(both(1), poles);
    const scale = mul(both((OMEGA_STEPS / N_VT) * (2 - d)), overPoles);
    // One division gives all of 1/scale, 1/t and 1/twiceRest.
    const overAll = div(both(1), mul(mul(k, t), twiceRest));
    const overT = mul(mul(k, twiceRest), overAll);
    const overRest = mul(mul(k, t), overAll);
    const unscale = mul(mul(mul(both(N_VT / OMEGA_STEPS), poles), mul(t, twiceRest)), overAll);
    const bandTap = mul(both(max(d, LEAST_DAMPING) * (band - high)), overT);

    this.fromW = scale;
    this.fromU = mul(scale, t);
    this.toW = mul(both(0.5), unscale);
    this.toU = mul(unscale, overT);
    this.into = mul(scale, tt);
    const log = logOfRatio(mul(k, square), mul(both(LOG_CENTRE), poles));
    this.knee = mulAdd(both(OMEGA_STEPS), log, both(KNEE_AT_CENTRE));
    this.loop = mul(twiceRest, overPoles);
    this.diodes = div(mul(mul(this.fromU, twiceRest), both(N_VT)), square);
    this.back = mul(both(4), overRest);
    this.tapS = both(high);
    this.tapR = mul(mul(unscale, add(both(low - high), bandTap)), overRest);
    this.tapM = mul(this.toW, bandTap);
  }
}

/** A pair of channels. */
export class Circuit {
  /** U and W, in volts, between frames. */
  u: Pair = both(0);
  w: Pair = both(0);

  /** Steps through one frame. `samples` holds the input stage's voltage, and is left with the output. */
  run(samples: StaticArray<Pair>, steps: i32, c: Coefficients): void {
    // m is W and r is w, each times a constant. What the diodes `pull` from h comes last, as all else is ready sooner.
    let m = mul(c.fromW, this.w);
    let next = mulAdd(c.fromU, this.u, m);
    let pull = both(0);
    m = add(m, m);
    for (let i = 0; i < steps; i++) {
      const s = samples[i];
      const input = mul(c.into, s);
      const ahead = add(next, input);
      const h = sub(ahead, pull);
      const j = sub(omega(sub(add(c.knee, ahead), pull)), omega(add(sub(c.knee, ahead), pull)));
      const free = mul(c.loop, h);
      pull = mul(c.diodes, j);
      const r = sub(free, pull);
      samples[i] = mulAdd(c.tapR, r, sub(mul(c.tapS, s), mul(c.tapM, m)));
      next = add(add(h, sub(input, m)), free);
      m = sub(mul(c.back, r), m);
    }
    this.w = mul(m, c.toW);
    this.u = mul(sub(sub(next, pull), mul(both(0.5), m)), c.toU);
  }
}
