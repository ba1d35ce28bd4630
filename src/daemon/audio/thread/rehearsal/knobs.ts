import { applyGains, findPeaks } from '../../../../dsp/block.js';
import { fromNormalised } from '../../../../dsp/parameters/scale.js';
import { INITIAL_VALUES, PARAMETERS } from '../../../../dsp/parameters/table.js';
import { SIGNAL } from '../shared.js';
import { type Scene, type Slots, type Stage, tone } from './stage.js';

const TURNS = 12;

/** Each turn steps through the choices, and puts every knob at an end of its travel or between. */
function slotsOf(turn: number): Slots {
  const slots: Slots = {
    note: 40.5 + 1.3 * turn,
    gate: Number(turn % 3 < 2),
    beat: turn * 1.3,
    beatMarks: turn,
    recalls: turn & ~1,
  };
  PARAMETERS.forEach((parameter, index) => {
    const position = [0.013, 0.99, 0.31, 0.77, 0.55][(turn + index) % 5];
    const { name, choices, curve } = parameter;
    if (curve === 'switch') slots[name] = (turn >> (index % 3)) & 1;
    else slots[name] = choices ? turn % choices.length : fromNormalised(parameter, position);
  });
  if (turn < 2) slots['lfo.phase'] = 0;
  if (turn > 9) slots['lfo.depth'] = slots['env.depth'] = 0;
  // The driven circuit is dear, and has a scene of its own.
  return { ...slots, drive: 0, regen: 0 };
}

function perform(stage: Stage): void {
  stage.play({ cutoff: 99.5, tempo: 299.5 }, 150);
  stage.play({ tempo: INITIAL_VALUES.tempo, smoothing: 1 }, 150);
  for (let turn = 0; turn < TURNS; turn++) {
    stage.play(slotsOf(turn), 7, tone(30.5));
    // A second recall while the first is fading.
    stage.play({ recalls: turn }, 70, tone(turn % 4 === 3 ? 1e9 : 0.01));
  }
  stage.restart({ cutoff: 250, q: 0.5, 'env.release': 0.01 });
  stage.shared.signals[SIGNAL.stop] = 1;
  stage.play({}, 70, tone(1e9));
}

/** Every parameter and the preset crossfade, with an input and with the riff. */
export const KNOB_SCENES: Scene[] = [
  { functions: [applyGains, findPeaks], perform },
  { inputChannels: 0, perform },
];
