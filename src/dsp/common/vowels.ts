/// <reference path="./types.d.ts" />
/** The vowels, as three formants each. */

export const VOWELS: string[] = ['ee', 'eh', 'ah', 'aw', 'oo'];

/** Peterson and Barney's means for men: the first formant of each vowel, then the second, then the third. */
const FORMANTS_HZ: number[] = [
  267, 526, 718, 568, 307, 2294, 1854, 1091, 836, 876, 2937, 2481, 2442, 2403, 2239,
];
/** At a `q` of 2. */
const BANDWIDTHS_HZ: number[] = [70, 90, 150];
/** Narrow bands take away much, which these make up. The signs alternate, as in a throat, or notches would lie between. */
export const FORMANT_GAINS: number[] = [3, -3, 2];
/** The `cutoff` at which the formants are as above. */
export const UNSCALED_HZ: number = 1000;

export function formantHz(vowel: i32, formant: i32): number {
  return FORMANTS_HZ[formant * VOWELS.length + vowel];
}

/** A formant's damping is this, over its frequency and over `q`. */
export function formantWidth(formant: i32): number {
  return 2 * BANDWIDTHS_HZ[formant];
}
