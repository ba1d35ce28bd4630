/**
 * The limits of the circuit, and how a setting is shared out between two of them in a row. The first has the
 * resonance and all that is driven.
 *
 * In low-pass and high-pass the second has a Q of 1, so it leaves the gain at the cutoff alone. In the band mode
 * its zeros cancel the first one's poles, and its own poles make the band half as wide. It doubles the gain at
 * the centre, so the first gets half the `band`. The modes between lie between.
 */

export const MIN_CUTOFF_HZ: number = 10;
export const MAX_CUTOFF_OF_RATE: number = 0.49;
/** The damping, 2 − k, of the highest `q`. The output's taps never take less. */
export const LEAST_DAMPING: number = 0.025;
/** The damping at `regen` 1, where k is 2.2. */
export const SINGING_DAMPING: number = -0.2;

/** The first circuit's damping, from 1/q. It sings below 0. */
export function withRegen(damping: number, regen: number): number {
  return damping + regen * (SINGING_DAMPING - damping);
}

/** The same, as far as the output's taps follow it. */
export function heardDamping(damping: number, regen: number): number {
  return Math.max(LEAST_DAMPING, withRegen(damping, regen));
}

function tiltOf(mode: number): number {
  const offCentre = Math.abs(1 - 2 * mode);
  return (2 * offCentre) / (1 + offCentre);
}

/** Here and below, `d` is that. The second's `band` is d over this. */
export function secondDamping(d: number, mode: number): number {
  const tilt = tiltOf(mode);
  return tilt + ((1 - tilt) * d) / 2;
}

/** The second circuit's gain at the cutoff, by which the first one's `band` is divided. */
export function secondPeak(d: number, mode: number): number {
  const tilt = tiltOf(mode);
  const middle = (1 - Math.abs(1 - 2 * mode)) * d;
  return Math.sqrt(tilt * tilt + middle * middle) / secondDamping(d, mode);
}

/** The gain that brings the second circuit's pass band to 0 dB. */
export function secondLevel(mode: number): number {
  return 2 / (1 + Math.abs(1 - 2 * mode));
}
