import { type Scene, tone } from './stage.js';

/** `autolevel` through a note, a pause, a boost, and a filter that is about to sing. */
export const OUTPUT_SCENE: Scene = {
  perform(stage) {
    stage.restart({ autolevel: 1, cutoff: 150.5, mode: 0.3, mix: 0.9 });
    stage.play({}, 64, tone(0.3));
    stage.play({ cutoff: 20.5, mode: 0.01, mix: 1 }, 192, tone(1e-4));
    stage.play({ q: 2.5, regen: 0.6 }, 64, tone(0.003));
  },
};
