export interface AudioSettings {
  /** Part of a name, for both directions. `inputDevice` and `outputDevice` win over it. */
  device?: string | undefined;
  inputDevice?: string | undefined;
  outputDevice?: string | undefined;
  /** These three are for ALSA. A sound server has its own, though PipeWire is asked for `frames`. */
  rate?: number | undefined;
  frames?: number | undefined;
  periods?: number | undefined;
  /** The one input, counted from 1, that feeds both outputs. Unset, a lone instrument on a card is found. */
  input?: number | 'stereo' | undefined;
}

/** 5.3 ms through the card's buffer, with 2.7 ms for each period. */
export const DEFAULTS = { rate: 48_000, frames: 128, periods: 2 } as const;
