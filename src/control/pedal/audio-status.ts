/** What the daemon tells controllers about the sound. The field names are public: `status --json`. */

import type { Trouble } from '../../base/trouble.js';
import type { TapReader } from '../listening/tap.js';

export interface StreamInfo {
  host: 'ALSA' | 'JACK' | 'PipeWire';
  inputDevice: string;
  outputDevice: string;
  inputChannels: number;
  outputChannels: number;
  /** The one input, counted from 1, that feeds every output; null for stereo to stereo. */
  input: number | null;
  rate: number;
  /** Frames in one period. */
  frames: number;
  /** Periods in the card's buffer; null under a sound server. */
  periods: number | null;
  /** Input to output as the driver reports it, without the converters' own delay. */
  latencyMs: number;
  realtime: boolean;
}

export interface AudioStatus {
  state: 'running' | 'waiting';
  /** While waiting: the cause and the remedy, as a sentence and as codes. */
  reason: string | null;
  trouble: Trouble | null;
  stream: StreamInfo | null;
  /** Since the daemon started. */
  xruns: number;
  /** The share of each period spent processing, 0 to 1, over the last second or so. */
  load: number;
  /** The longest that one period took to process since the stream opened. */
  worstPeriodMs: number;
}

export interface Meters {
  /** Linear peaks with a falling hold, one for each of the device's open channels. Empty while waiting. */
  input: number[];
  output: number[];
  /** Counts that rise whenever the input reaches full scale, and whenever the limiter acts. */
  inputClips: number;
  outputClips: number;
  /** Where the left channel's cutoff is right now, after sync, smoothing, envelope and LFO. */
  cutoffHz: number;
  /** 0 to 1. */
  envelope: number;
  /** The triggered envelope, 0 to 1, and a count that rises with each note that starts it. */
  trigger: number;
  onsets: number;
  /** The step that plays, counted from 1. */
  step: number;
  /** The gate's gain, 0 to 1. */
  gate: number;
  /** `autoengage` has bypassed the sound. */
  resting: boolean;
  /** What each slot adds to its target's 0..1 position. */
  slots: number[];
}

/** Advice for the player. It is given only for as long as it holds. */
export interface Hint {
  /** For a terminal or the log. It may name a flag or a command. */
  text: string;
  /** The same as codes, if `text` does name one and there is no `offer`. */
  trouble?: Trouble;
  /** What the panel offers instead: a sentence, and a button that posts `fields` to `route` under /api/. */
  offer?: { text: string; button: string; route: string; fields: Record<string, string | number> };
}

export interface AudioMonitor {
  status(): AudioStatus;
  meters(): Meters;
  hints(): Hint[];
  /** The note that `sync` would follow, or 0. */
  readonly pitchHz: number;
  /** The latest samples. Null while waiting. */
  readonly tap: TapReader | null;
}
