/** Recognises footswitches, buttons and keys. */

import { KINDS, type Control } from '../control.js';
import type { Manner } from '../mapping.js';
import type { Gesture } from './gesture.js';
import { REAL_MOVE } from './sweeps.js';
import { atMost, differences, type Confidence, type Verdict } from './verdict.js';

/** A foot is off a momentary switch within this time. Two stomps on a latching one are further apart. */
export const STOMP_MS = 500;
/** Two slower presses still make four messages, where a latching switch makes two. */
const SLOW_STOMP_MS = 700;
/** Nobody who is asked for two presses makes more than this. */
const MAX_PRESSES = 10;
/** Sustain and its neighbours. Keyboards send them a 0 at every change of sound. */
const PIANO_PEDALS = [64, 65, 66, 67];

const PRESSES = 'Each press counts once.';

/** The travel that makes one value a press and the other, if there is one, a release. */
export function pressTravel({ kind }: Control, pressed: number, released?: number): Pick<Manner, 'travel'> {
  const { top } = KINDS[kind];
  if (released === undefined) {
    return pressed >= top / 2 ? {} : { travel: pressed === 0 ? [top, 0] : [0, pressed] };
  }
  return released === 0 && pressed === top ? {} : { travel: [released, pressed] };
}

/** On an on/off parameter a latching switch gives its state, so that its lamp stays true. */
export function latchingManner(control: Control, followsState: boolean): Manner {
  if (!followsState) return { mode: 'latching' };
  return KINDS[control.kind].pressed ? { mode: 'absolute' } : {};
}

function confidenceInOneValue({ control, samples, latest, resting, scale }: Gesture): Confidence | undefined {
  const { value } = latest;
  const isPianoRelease = value === 0 && control.kind === 'cc' && PIANO_PEDALS.includes(control.number);
  if (samples.length > MAX_PRESSES) return 'last resort';
  if (samples.length > 1) return isPianoRelease ? 'doubtful' : 'sure';
  const distance = Math.abs(value - (resting ?? value));
  if (distance > 0 && distance < REAL_MOVE * scale) return undefined;
  if (value === KINDS[control.kind].top) return 'likely';
  return value === 0 && !isPianoRelease ? 'doubtful' : 'last resort';
}

function fromOneValue(gesture: Gesture, followsState: boolean): Verdict | undefined {
  const { control, samples, latest } = gesture;
  const confidence = confidenceInOneValue(gesture);
  if (!confidence || (KINDS[control.kind].pressed && latest.value === 0)) return undefined;
  const travel = pressTravel(control, latest.value);
  const verdict = { confidence, weight: 0.5, countsMessages: true };
  if (control.kind === 'program')
    return { ...verdict, manner: {}, understood: `A program change. ${PRESSES}` };
  if (control.kind === 'note') return { ...verdict, manner: {}, understood: `A key or a pad. ${PRESSES}` };
  if (samples.length > 1 || latest.value === 0) {
    const understood = `A switch that sends the same value on each press. ${PRESSES}`;
    return { ...verdict, manner: { ...travel, mode: 'toggle', guessed: true }, understood };
  }
  return {
    ...verdict,
    manner: { ...travel, ...latchingManner(control, followsState), guessed: true },
    understood: 'A switch, taken as latching after one press. The next presses will show if it is not.',
  };
}

/** How long the switch stayed away from the value on which it ended, each time. */
function pressLengths({ samples, latest }: Gesture): number[] {
  const edges = samples.filter(({ value }, at) => at === 0 || value !== samples[at - 1].value);
  return differences(edges.map(({ timeMs }) => timeMs)).filter((_, at) => edges[at].value !== latest.value);
}

/** The switch as one that springs back to the value on which it ended. */
function asMomentary({ control, low, high, latest }: Gesture, presses: number): Verdict {
  const isNote = control.kind === 'note';
  const travel = pressTravel(control, latest.value === low ? high : low, latest.value);
  return {
    confidence: presses > MAX_PRESSES ? 'doubtful' : presses > 1 ? 'sure' : 'likely',
    weight: 1,
    manner: isNote ? {} : { ...travel, mode: 'toggle' },
    understood: `${isNote ? 'A key or a pad' : 'A momentary switch'}. ${PRESSES}`,
    countsMessages: true,
    releases: true,
  };
}

/** Neighbouring values are a flickering pot, unless they are the 0 and 1 of a few presses. */
function limitOfTwoValues({ control, samples, low, span, scale }: Gesture): Confidence | undefined {
  if (KINDS[control.kind].top === 1 && span === 1) return 'sure';
  if (span >= 0.25 * scale) return 'sure';
  if (low !== 0 || samples.length > 8) return undefined;
  return span >= REAL_MOVE * scale ? 'likely' : 'last resort';
}

function fromTwoValues(gesture: Gesture, followsState: boolean): Verdict {
  const { control, low, high } = gesture;
  const lengths = pressLengths(gesture);
  const momentary = asMomentary(gesture, lengths.length);
  if (control.kind === 'note') return momentary;
  const shortestMs = Math.min(...lengths);
  if (shortestMs < (lengths.length > 1 ? SLOW_STOMP_MS : STOMP_MS)) {
    if (lengths.length > 1 && shortestMs < STOMP_MS) return momentary;
    return { ...momentary, manner: { ...momentary.manner, guessed: true } };
  }
  return {
    confidence: 'sure',
    weight: 0.75,
    manner: { ...pressTravel(control, high, low), ...latchingManner(control, followsState), guessed: true },
    understood: `A latching switch. ${followsState ? 'On is on, and off is off.' : PRESSES}`,
    countsMessages: true,
  };
}

/** `followsState` says that the target is a parameter. */
export function asSwitch(gesture: Gesture, followsState: boolean): Verdict | undefined {
  const { size } = gesture.values;
  if (size === 1) return fromOneValue(gesture, followsState);
  const limit = size === 2 ? limitOfTwoValues(gesture) : undefined;
  return limit && atMost(limit, fromTwoValues(gesture, followsState));
}

/** A switch that was held down and let go. */
export function asHeldSwitch(gesture: Gesture): Verdict | undefined {
  const limit = gesture.values.size === 2 ? limitOfTwoValues(gesture) : undefined;
  if (!limit) return undefined;
  const isHeld = Math.max(...pressLengths(gesture)) >= STOMP_MS;
  // A switch that ends high is wired the other way round, or else it is still down.
  const confidence = isHeld && gesture.latest.value === gesture.low ? 'sure' : 'doubtful';
  const understood = 'A momentary switch. A short press acts when the foot comes off.';
  return atMost(limit, { ...asMomentary(gesture, 1), confidence, understood });
}
