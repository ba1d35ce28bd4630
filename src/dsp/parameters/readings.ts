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
  /** The rest are of live audio alone. These two count periods. */
  inputClips: 4,
  outputClips: 5,
  /** The input that is played alone, counted from 1, or 0; and whether such an input goes to both outputs. */
  aloneInput: 6,
  routesAlone: 7,
  /** Where the two outputs' peaks begin, and the inputs'. */
  outputPeaks: 8,
  inputPeaks: 10,
} as const;

export const READING_COUNT = READING.inputPeaks + MAX_INPUTS;
