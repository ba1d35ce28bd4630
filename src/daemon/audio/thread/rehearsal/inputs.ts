import { InputRouter } from '../../../../dsp/input/input-router.js';
import type { Scene } from './stage.js';

/** So low that each of the finder's windows is two frames. */
const RATE = 80;
const CHANNELS = 5;
/** Which inputs are played, and for how many seconds. Between them they reach every branch of the finder. */
const STEPS: [played: number[], seconds: number][] = [
  [[], 1],
  [[3], 4],
  [[1, 3, 4], 1],
  [[5], 4],
  [[], 2],
  [[2, 3], 4],
  [[1], 2],
  [[1, 2], 3],
  [[2], 21],
  [[], 2],
  [[3], 1],
];

/** The router decides over seconds, which would take the whole Player too long. So it plays alone. */
export const INPUT_SCENE: Scene = { perform: rehearseInputs };

function rehearseInputs(): void {
  const router = new InputRouter(RATE, CHANNELS, true);
  const samples = new Float32Array(2 * CHANNELS);
  router.reset();
  for (const [played, seconds] of STEPS) {
    for (let frame = 0; frame < RATE * seconds; frame += 2) {
      samples.fill(frame === 16 ? NaN : 0);
      for (const input of played) samples[input - 1] = 0.3;
      router.run(samples, 2);
    }
  }
  new InputRouter(RATE, 1, false).run(new Float32Array(1), 1);
}
