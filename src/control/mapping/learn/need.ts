/** What a target needs of a control: what to ask of the player, and how well a gesture answers. */

import { findKnob } from '../../../dsp/parameters/knobs.js';
import { KINDS } from '../control.js';
import { asEncoder } from './encoders.js';
import type { Gesture } from './gesture.js';
import { asSweep, travelOf } from './sweeps.js';
import { asHeldSwitch, asSwitch } from './switches.js';
import { atMost, type Verdict } from './verdict.js';

export interface Need {
  readonly prompt: string;
  /** What to do when messages came and none would do. */
  readonly remedy: string;
  /** Whether notes, program changes and keys are candidates. If not, they go on playing. */
  readonly takesKeys: boolean;
  judge(gesture: Gesture): Verdict | undefined;
}

/** Only these send a value for a press. Any other that repeats a value, or has two, is not a switch. */
function canBeSwitch({ control: { kind } }: Gesture): boolean {
  return kind === 'cc' || kind === 'osc' || KINDS[kind].pressed === true;
}

/** A switch can flip a knob between its ends, but a sustain pedal is more likely just being played. */
function asSwitchForKnob(gesture: Gesture): Verdict | undefined {
  const { control, values, high, span, scale } = gesture;
  const isSwitch = values.size === 1 ? high === KINDS[control.kind].top : span >= scale / 4;
  if (!isSwitch || values.size > 2 || (values.size === 1 && !canBeSwitch(gesture))) return undefined;
  const understood = 'A control with two positions, one for each end of the range.';
  return { confidence: 'doubtful', weight: 0, manner: travelOf(gesture), understood };
}

function forKnob(target: string): Need {
  return {
    prompt: `Move the pedal or knob for ${target} from heel to toe and back, then stop. Turn an endless knob up, then down.`,
    remedy: 'Messages arrived, but only small changes. Move the control from end to end.',
    takesKeys: false,
    judge: (gesture) => asEncoder(gesture) ?? asSweep(gesture) ?? asSwitchForKnob(gesture),
  };
}

function forSwitch(target: string, isParameter: boolean): Need {
  return {
    prompt: `Press the switch for ${target} twice, about a second apart.`,
    remedy: 'Messages arrived, but none from a switch. Press it twice.',
    takesKeys: true,
    judge(gesture) {
      const mayBeSwitch = canBeSwitch(gesture) || gesture.values.size === 2;
      const sweep = asSweep(gesture);
      if (!sweep) return mayBeSwitch ? asSwitch(gesture, isParameter) : undefined;
      return atMost('doubtful', { ...sweep, understood: `${sweep.understood} It switches half-way.` });
    },
  };
}

function forHold(target: string): Need {
  return {
    prompt: `Hold the switch for ${target} down for two seconds, then let go.`,
    remedy: 'Messages arrived, but no press with a release. A long press needs a momentary switch.',
    takesKeys: true,
    judge: (gesture) => (canBeSwitch(gesture) ? asHeldSwitch(gesture) : undefined),
  };
}

export function needOf(target: string, hold: boolean): Need {
  if (hold) return forHold(target);
  const curve = findKnob(target)?.parameter.curve;
  return curve === undefined || curve === 'switch' ? forSwitch(target, curve !== undefined) : forKnob(target);
}
