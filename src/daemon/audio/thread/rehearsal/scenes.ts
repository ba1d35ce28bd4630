import { DRIVE_SCENES } from './drive.js';
import { INPUT_SCENE } from './inputs.js';
import { KNOB_SCENES } from './knobs.js';
import { LISTENING_SCENE } from './listening.js';
import { OUTPUT_SCENE } from './output.js';
import type { Scene } from './stage.js';

/** All that the warm-up rehearses. A part with branches that the knobs alone do not reach adds its own. */
export const SCENES: readonly Scene[] = [
  ...KNOB_SCENES,
  ...DRIVE_SCENES,
  INPUT_SCENE,
  OUTPUT_SCENE,
  LISTENING_SCENE,
];
