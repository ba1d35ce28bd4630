export class Instrument {
  lowestHz: f64 = 0;
  highestHz: f64 = 0;
  /** The tracker thins the input out to about this rate, behind a low-pass at `bandHz`. */
  rate: f64 = 0;
  bandHz: f64 = 0;
  /** Two poles above the lowest note take out the thump of the pluck. Its harmonics still give the period. */
  highPassHz: f64 = 0;
  /** Samples at that rate between two updates. At 48 kHz that is one update in every block. */
  hop: i32 = 0;
}

/** From F♯1, and from A0. */
export const GUITAR: Instrument = {
  lowestHz: 46,
  highestHz: 1400,
  rate: 12_000,
  bandHz: 2400,
  highPassHz: 90,
  hop: 16,
};
export const BASS: Instrument = {
  lowestHz: 27.5,
  highestHz: 500,
  rate: 6000,
  bandHz: 700,
  highPassHz: 130,
  hop: 8,
};
/** For the onsets, which do not know the instrument and need no name for the note. */
export const ANY: Instrument = {
  lowestHz: 27.5,
  highestHz: 1400,
  rate: 6000,
  bandHz: 2000,
  highPassHz: 40,
  hop: 8,
};
