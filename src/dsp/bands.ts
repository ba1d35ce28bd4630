/** The scale of the live spectrum, which the daemon and the panel share. */

export const BAND_COUNT = 120;
export const FLOOR_DB = -100;

/** The centre of a band, from 20 Hz to 20 kHz. Halves give the edges. */
export function bandHz(band: number): number {
  return 20 * 1000 ** (band / (BAND_COUNT - 1));
}
