/**
 * Wright's omega function Ω, which solves Ω + ln Ω = x, as a table of parabolas. The diodes' equation has a
 * closed form in it.
 */

import { add, both, mul, mulAdd, Pair, ROUNDER } from '../../core/pair';

/** The table is read at `position = (x − OMEGA_ORIGIN) × OMEGA_STEPS`. Each parabola spans SPAN positions. */
export const OMEGA_STEPS: f64 = 32;
/** Below here Ω is under 1e-10, and counts as 0. */
export const OMEGA_ORIGIN: f64 = -24;
const SPAN: i32 = 4;
/** It reaches 256 to each side of the origin. The circuit's largest swing takes about half of that. */
const LENGTH: i32 = 16384;

/** The three terms of each parabola. Negative positions wrap around to the second half, which stays 0. */
const terms = new StaticArray<f64>(LENGTH);

/** By Newton's method, from a start so near that four rounds are enough. */
function solve(position: f64): f64 {
  const x = position / OMEGA_STEPS + OMEGA_ORIGIN;
  let w = Math.log1p(Math.exp(x));
  for (let round = 0; round < 4; round++) w *= (1 + x - Math.log(w)) / (1 + w);
  return w;
}

// Each parabola meets Ω at both its ends and in its middle.
for (let from = 0, low = solve(0); from < LENGTH / 2; from += SPAN) {
  const middle = f64(from + SPAN / 2);
  const centre = solve(middle);
  const high = solve(from + SPAN);
  const slope = (high - low) / SPAN;
  const bend = (2 * (high + low - 2 * centre)) / (SPAN * SPAN);
  terms[from] = centre - middle * (slope - middle * bend);
  terms[from + 1] = slope - 2 * middle * bend;
  terms[from + 2] = bend;
  low = high;
}

/** To within 1e-6. The mask keeps any position inside the table. */
export function omega(position: Pair): Pair {
  const whole = add(add(position, both(-0.5)), both(ROUNDER));
  const a = changetype<usize>(terms) + 8 * (i32x4.extract_lane(whole, 0) & (LENGTH - SPAN));
  const b = changetype<usize>(terms) + 8 * (i32x4.extract_lane(whole, 2) & (LENGTH - SPAN));
  const line = mulAdd(position, gather(a + 8, b + 8), gather(a, b));
  return mulAdd(mul(position, position), gather(a + 16, b + 16), line);
}

function gather(a: usize, b: usize): Pair {
  return v128.load64_lane(b, v128.load64_zero(a), 1);
}
