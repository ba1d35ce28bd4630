import { KNOB_SCENES } from './knobs.js';
import type { Scene } from './stage.js';

/** All that the warm-up rehearses. A part with branches that the knobs alone do not reach adds its own. */
export const SCENES: readonly Scene[] = [...KNOB_SCENES];
