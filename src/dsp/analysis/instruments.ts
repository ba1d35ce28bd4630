export interface Instrument {
  readonly lowestHz: number;
  readonly highestHz: number;
  /** The tracker thins the input out to about this rate, behind a low-pass at `bandHz`. */
  readonly rate: number;
  readonly bandHz: number;
  /** Samples at that rate between two updates. At 48 kHz that is one update in every block. */
  readonly hop: number;
}

export const GUITAR: Instrument = { lowestHz: 60, highestHz: 1400, rate: 12_000, bandHz: 2400, hop: 16 };
export const BASS: Instrument = { lowestHz: 28, highestHz: 500, rate: 6000, bandHz: 1000, hop: 8 };
