import { stepCircuit } from '../../../../dsp/filter/driven/circuit.js';
import { type Scene, type Signal, type Stage, tone } from './stage.js';

const apart: Signal = (frame, channel) => 0.7 * Math.sin(frame + channel);

/** Into the driven circuit and out again. */
function comeAndGo(stage: Stage): void {
  stage.restart({ cutoff: 250.5, q: 3.5, smoothing: 1, mix: 0.6, mode: 0.3 });
  stage.play({}, 32, apart);
  stage.play(
    { drive: 30.5, regen: 0.1, trim: 1.5, poles: 1, 'lfo.depth': 0.5, 'lfo.phase': 90.5 },
    24,
    apart,
  );
  stage.play({ drive: 20.5, q: 0.5, regen: 0, cutoff: 999.5 }, 4, apart);
  stage.play({ cutoff: 1.5, 'lfo.depth': 0, 'lfo.phase': 0 }, 4, apart);
  // The two channels grow alike. Then the driven filter rings out, and sleeps.
  stage.play({ cutoff: 250.5, q: 2.5, mix: 1 }, 192, tone(0.01));
  stage.play({ drive: 0, poles: 0, mix: 0.6 }, 256, tone(0.01));
}

/** `drive` is raised again while the driven filter fades out. */
function tremble(stage: Stage): void {
  stage.restart({ drive: 0.05 });
  stage.play({ drive: 0 }, 68);
  stage.play({ drive: 0.05 }, 60);
}

/** It sings from silence, and is then played. */
function sing(stage: Stage): void {
  stage.restart({ regen: 0.9, cutoff: 99.5, drive: 3.5, trim: -9.5, mix: 0.6 });
  stage.play({}, 128);
  stage.play({ mix: 1 }, 4);
  stage.play({}, 4, apart);
  stage.play({ recalls: 1, q: 3.5 }, 4, apart);
}

/** There the resamplers leave out a stage, and a sudden peak is too quick for the limiter's gain. */
function atHighRate(stage: Stage): void {
  stage.restart({ drive: 3.5, mix: 0.6 });
  stage.play({}, 4, apart);
  stage.play({}, 8, tone(30.5));
}

export const DRIVE_SCENES: Scene[] = [
  { functions: [stepCircuit], perform: comeAndGo },
  { perform: tremble },
  { perform: sing },
  { rate: 96_000, perform: atHighRate },
];
