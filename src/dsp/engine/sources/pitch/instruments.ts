export class Instrument {
  lowestHz: f64 = 0;
  highestHz: f64 = 0;
  /** The tracker thins the input out to about this rate, behind a low-pass at `bandHz`. */
  rate: f64 = 0;
  bandHz: f64 = 0;
  /** Samples at that rate between two updates. At 48 kHz that is one update in every block. */
  hop: i32 = 0;
}

export const GUITAR: Instrument = { lowestHz: 60, highestHz: 1400, rate: 12_000, bandHz: 2400, hop: 16 };
export const BASS: Instrument = { lowestHz: 28, highestHz: 500, rate: 6000, bandHz: 1000, hop: 8 };
