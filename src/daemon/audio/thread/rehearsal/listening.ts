import type { Scene, Signal } from './stage.js';

/** At the stage's 1000 Hz. The left channel is silent, so the follower has to change sides. */
function note(hz: number, peak: number): Signal {
  return (frame, channel) => channel * peak * Math.sin((2 * Math.PI * hz * frame) / 1000);
}

/** The tracker, the DC estimate and the mute. */
export const LISTENING_SCENE: Scene = {
  perform(stage) {
    stage.restart({ follow: 2, sync: 1, trim: 0.5 });
    stage.play({}, 40, () => 0.05);
    stage.restart({ follow: 1, sync: 1, note: 40.5 });
    stage.play({}, 64, note(0, 0));
    // Hum, then a note, its octave, its octave below, and one that is neither.
    stage.play({}, 128, note(100, 0.01));
    stage.play({}, 192, note(83, 0.3));
    stage.play({ mute: 1 }, 128, note(166, 0.3));
    stage.play({ mute: 0 }, 128, note(83, 0.3));
    stage.play({ follow: 2 }, 192, note(111, 0.01));
    stage.play({}, 64, (frame) => Math.sin(frame * frame));
    stage.play({ follow: 0 }, 1);
  },
};
