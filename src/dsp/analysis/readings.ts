/** Where the processor reports its state after the last frame. `pitchHz` is 0 while there is no note. */
export const READING = { cutoffHz: 0, envelope: 1, delayFrames: 2, pitchHz: 3 } as const;
