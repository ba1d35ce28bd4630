/** The most frames that the engine's buffers hold. */
export const CAPACITY_FRAMES = 2048;
export const MAX_INPUTS = 256;
/** For each frame the tap has left and right of the input, then of the output. */
export const TAP_LANES = 4;

/** Where the engine reports its state after the last frame. */
export const READING = {
  cutoffHz: 0,
  envelope: 1,
  delayFrames: 2,
  /** 0 while there is no note. */
  pitchHz: 3,
  /** The triggered envelope, and how many notes have started it. */
  trigger: 4,
  onsets: 5,
  /** The step that plays, counted from 0. */
  step: 6,
  /** The gate's gain. */
  gate: 7,
  /** 1 while `autoengage` has bypassed the sound. */
  resting: 8,
  /** What each of the four slots adds to its target's 0..1 position. */
  slots: 9,
  /** The rest are of live audio alone. These two count periods. */
  inputClips: 13,
  outputClips: 14,
  /** The input that is played alone, counted from 1, or 0; and whether such an input goes to both outputs. */
  aloneInput: 15,
  routesAlone: 16,
  /** Where the two outputs' peaks begin, and the inputs'. */
  outputPeaks: 17,
  inputPeaks: 19,
} as const;

export const READING_COUNT = READING.inputPeaks + MAX_INPUTS;
