/** A mapping whose mode learn had to guess goes on learning from the way that its control is played. */

import { findKnob } from '../../../dsp/parameters/knobs.js';
import type { Binding } from '../binding.js';
import { isEncoder } from '../encoder.js';
import type { Sample } from '../history.js';
import type { Manner } from '../mapping.js';
import { latchingManner, pressTravel, STOMP_MS } from './switches.js';
import { differences } from './verdict.js';

/** Nobody stands on a momentary switch for this long. */
const LATCHED_MS = 3000;
/** The steps down of sign-bit count up from 65, and those of two's complement down from 127. */
const [FIRST_STEP_DOWN, BETWEEN_CODINGS] = [65, 96];

export interface Revision {
  manner: Manner;
  /** The message was the release of a press that has already acted. */
  isSpent?: boolean;
}

function asLatching({ control, mapping }: Binding, on: number, off: number): Manner {
  return { ...pressTravel(control, on, off), ...latchingManner(control, findKnob(mapping.to) !== undefined) };
}

/** From the last four values, if they are two presses of a momentary switch or four of a latching one. */
function fromTiming(binding: Binding, four: readonly Sample[]): Revision | undefined {
  const [a, b, c, d] = four.map(({ value }) => value);
  if (four.length < 4 || a !== c || b !== d || a === b) return undefined;
  const [first, between, second] = differences(four.map(({ timeMs }) => timeMs));
  const longer = Math.max(first, second);
  if (longer < STOMP_MS && between >= Math.max(STOMP_MS, 2 * longer))
    return { manner: { ...pressTravel(binding.control, c, d), mode: 'toggle' }, isSpent: true };
  if (Math.min(first, between, second) < LATCHED_MS) return undefined;
  return { manner: asLatching(binding, Math.max(c, d), Math.min(c, d)) };
}

/** `recent` ends with the value that is about to be played. Undefined if it shows nothing that is not known. */
export function revise(binding: Binding, recent: readonly Sample[]): Revision | undefined {
  const { control, mode, mapping } = binding;
  const [before, { value, timeMs }] = [recent.at(-2), recent[recent.length - 1]];
  if (isEncoder(mode)) {
    if (value < FIRST_STEP_DOWN) return undefined;
    return { manner: { mode: value < BETWEEN_CODINGS ? 'sign-bit' : 'twos-complement' } };
  }
  // It was thought to send 0 for a press, but this is no release of one: that 0 was a latching switch's off.
  const pressesWithZero = mode === 'toggle' && mapping.travel?.[1] === 0;
  if (pressesWithZero && value !== 0 && timeMs - (before?.timeMs ?? -Infinity) >= STOMP_MS)
    return { manner: { ...asLatching(binding, value, 0), guessed: true } };
  if (before?.value !== value) return fromTiming(binding, recent.slice(-4));
  // Controllers repeat the off of a latching switch when they change banks. They repeat its on after feedback has
  // put out its lamp, but then that has an effect.
  if (mode === 'toggle' || value === 0 || (mode === 'absolute' && !binding.isAt(value))) return undefined;
  return { manner: { ...pressTravel(control, value), mode: 'toggle', guessed: true } };
}
