/**
 * Wright's omega function Ω, which solves Ω + ln Ω = x, as a table of parabolas. The diodes' equation has a
 * closed form in it.
 *
 * At `position = (x − OMEGA_ORIGIN) × OMEGA_STEPS`, with `n = position & OMEGA_MASK`, Ω is
 * `OMEGA[n] + position × OMEGA[n + 1] + position² × OMEGA[n + 2]` to within 1e-6. The circuit writes that out,
 * since a call would box the fraction.
 */

/** Positions for each unit of x. Each parabola spans four of them, so that the mask alone gives its place. */
export const OMEGA_STEPS = 32;
const SPAN = 4;
/** Below here Ω is under 1e-10, and counts as 0. */
export const OMEGA_ORIGIN = -24;
/** The table reaches 256 to each side of the origin. The circuit's largest swing takes about half of that. */
const LENGTH = 2 * 256 * OMEGA_STEPS;
export const OMEGA_MASK = LENGTH - SPAN;

/** By Newton's method, from a start so near that four rounds are enough. */
function omega(position: number): number {
  const x = position / OMEGA_STEPS + OMEGA_ORIGIN;
  let w = Math.log1p(Math.exp(x));
  for (let round = 0; round < 4; round++) w *= (1 + x - Math.log(w)) / (1 + w);
  return w;
}

/** V8 reads a plain array of numbers with fewer instructions than a Float64Array. */
export const OMEGA: number[] = [];

// Each parabola meets Ω at both its ends and in its middle.
for (let from = 0, low = omega(0); from < LENGTH / 2; from += SPAN) {
  const middle = from + SPAN / 2;
  const centre = omega(middle);
  const high = omega(from + SPAN);
  const slope = (high - low) / SPAN;
  const bend = (2 * (high + low - 2 * centre)) / SPAN ** 2;
  OMEGA.push(centre - middle * (slope - middle * bend), slope - 2 * middle * bend, bend, 0);
  low = high;
}
// Negative positions wrap around to the second half.
while (OMEGA.length < LENGTH) OMEGA.push(0);
