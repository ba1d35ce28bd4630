/** What the processor is told: one slot for each parameter, then the state of the performance. */

import { byParameter, PARAMETERS, type ParameterValues } from './table.js';

export const SLOT = Object.freeze({
  ...byParameter((_, index) => index),
  /** MIDI note number for `sync`, bend included, or NO_NOTE until one is played. */
  note: PARAMETERS.length,
  /** 1 while a key is down. */
  gate: PARAMETERS.length + 1,
  /** The position in beats at the moment `beatMarks` last changed. */
  beat: PARAMETERS.length + 2,
  beatMarks: PARAMETERS.length + 3,
  /** Changes with each preset recall, which crossfades where knobs would glide. */
  recalls: PARAMETERS.length + 4,
  /** Counts the keys that have been struck, and says how hard the last one was, from 0 to 1. */
  strikes: PARAMETERS.length + 5,
  velocity: PARAMETERS.length + 6,
  /** From here on, for each parameter: how long its last change takes to arrive, or 0. */
  glideMs: PARAMETERS.length + 7,
});

export const SLOT_COUNT = SLOT.glideMs + PARAMETERS.length;

export const NO_NOTE = -1;

/** For a note that comes without one. */
export const USUAL_VELOCITY = 100 / 127;

export function createTargets(values: Partial<ParameterValues> = {}): Float64Array {
  const targets = new Float64Array(SLOT_COUNT);
  for (const { name, initial } of PARAMETERS) targets[SLOT[name]] = values[name] ?? initial;
  targets[SLOT.note] = NO_NOTE;
  targets[SLOT.velocity] = USUAL_VELOCITY;
  return targets;
}
