/**
 * Wright's omega function Ω, which solves Ω + ln Ω = x, as a table of parabolas. The diodes' equation has a
 * closed form in it.
 */

import { add, both, mul, mulAdd, Pair, ROUNDER } from '../../core/pair';

/** The table is read at `position = (x − OMEGA_ORIGIN) × OMEGA_STEPS`. Each parabola spans SPAN rounded positions. */
export const OMEGA_STEPS: f64 = 32;
/** Below here Ω is under 1e-10, and counts as 0. */
export const OMEGA_ORIGIN: f64 = -24 + 0.5 / OMEGA_STEPS;
const SPAN: i32 = 4;
/** It reaches 256 to each side of the origin. The circuit's largest swing takes about half of that. */
const LENGTH: i32 = 16384;

/** The three terms of each parabola. Negative positions wrap around to the second half, which stays 0. */
const TERMS = memory.data(8 * LENGTH, 16);

/** By Newton's method, from a start so near that four rounds are enough. */
function solve(position: f64): f64 {
  const x = position / OMEGA_STEPS + OMEGA_ORIGIN;
  let w = Math.log1p(Math.exp(x));
  for (let round = 0; round < 4; round++) w *= (1 + x - Math.log(w)) / (1 + w);
  return w;
}

// Each parabola meets Ω at both its ends and in its middle.
for (let from = 0, low = solve(-0.5); from < LENGTH / 2; from += SPAN) {
  const middle = f64(from + SPAN / 2) - 0.5;
  const centre = solve(middle);
  const high = solve(middle + SPAN / 2);
  const slope = (high - low) / SPAN;
  const bend = (2 * (high + low - 2 * centre)) / (SPAN * SPAN);
  store<f64>(TERMS + 8 * from, centre - middle * (slope - middle * bend));
  store<f64>(TERMS + 8 * from, slope - 2 * middle * bend, 8);
  store<f64>(TERMS + 8 * from, bend, 16);
  low = high;
}

/** To within 1e-6. The mask keeps any position inside the table. */
export function omega(position: Pair): Pair {
  const places = i32x4.shl(v128.and(add(position, both(ROUNDER)), i32x4.splat(LENGTH - SPAN)), 3);
  const a = i32x4.extract_lane(places, 0);
  const b = i32x4.extract_lane(places, 2);
  const ofA = v128.load(a, TERMS);
  const ofB = v128.load(b, TERMS);
  const bend = f64x2.shuffle(v128.load(a, TERMS + 16), v128.load(b, TERMS + 16), 0, 2);
  const line = mulAdd(position, f64x2.shuffle(ofA, ofB, 1, 3), f64x2.shuffle(ofA, ofB, 0, 2));
  return mulAdd(mul(position, position), bend, line);
}
