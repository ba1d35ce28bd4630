/** What the pedal hears, as the status and the routes give it. The field names are public. */

export interface Pitch {
  hz: number;
  /** The nearest note, such as "F#2". */
  name: string;
}

export interface TunerReading extends Pitch {
  /** The nearest MIDI note, at `tuner.reference`. */
  note: number;
  /** From −50 to 50. Above 0 the string is sharp. */
  cents: number;
  inTune: boolean;
}

export interface Trimming {
  secondsLeft: number;
  /** The loudest so far in dBFS, or null while nothing has been played. */
  peakDb: number | null;
}

export interface TrimResult {
  /** The value that `trim` was set to, in dB. */
  trim: number;
  peakDb: number;
  /** What to do about an input that clipped, or that is too quiet for `trim` alone. */
  advice: string | null;
}

/** Whole dBFS for each band of dsp/analysis/bands.ts. */
export interface Spectrum {
  input: number[];
  output: number[];
}

export interface ListeningStatus {
  /** The note that the tracker heard last. Null before the first, and while `follow` is `notes`. */
  pitch: Pitch | null;
  /** Null while `tuner` is off or no note sounds. */
  tuner: TunerReading | null;
  /** Null unless the level is being measured. */
  trimming: Trimming | null;
}
