export interface Instrument {
  readonly lowestHz: number;
  readonly highestHz: number;
  /** The tracker thins the input out to about this rate, behind a low-pass at `bandHz`. */
  readonly rate: number;
  readonly bandHz: number;
}

export const GUITAR: Instrument = { lowestHz: 60, highestHz: 1400, rate: 16_000, bandHz: 2400 };
export const BASS: Instrument = { lowestHz: 28, highestHz: 500, rate: 8000, bandHz: 1000 };
