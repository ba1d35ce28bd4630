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

/** From the last four values, if they are two presses of a momentary switch or four of a latching one. */
function fromTiming({ control, mapping }: Binding, four: readonly Sample[]): Revision | undefined {
  const [a, b, c, d] = four.map(({ value }) => value);
  if (four.length < 4 || a !== c || b !== d || a === b) return undefined;
  const [first, between, second] = differences(four.map(({ timeMs }) => timeMs));
  const longer = Math.max(first, second);
  if (longer < STOMP_MS && between >= Math.max(STOMP_MS, 2 * longer))
    return { manner: { ...pressTravel(control, c, d), mode: 'toggle' }, isSpent: true };
  if (Math.min(first, between, second) < LATCHED_MS) return undefined;
  const travel = pressTravel(control, Math.max(c, d), Math.min(c, d));
  return { manner: { ...travel, ...latchingManner(control, findKnob(mapping.to) !== undefined) } };
}

/** `recent` ends with the value that is about to be played. Undefined if it shows nothing that is not known. */
export function revise(binding: Binding, recent: readonly Sample[]): Revision | undefined {
  const { control, mode } = binding;
  const { value } = recent[recent.length - 1];
  if (isEncoder(mode)) {
    if (value < FIRST_STEP_DOWN) return undefined;
    return { manner: { mode: value < BETWEEN_CODINGS ? 'sign-bit' : 'twos-complement' } };
  }
  if (recent.at(-2)?.value !== value) return fromTiming(binding, recent.slice(-4));
  // After feedback has changed its lamp, a latching switch repeats a value too, but then that has an effect.
  if (mode === 'toggle' || (mode === 'absolute' && !binding.isAt(value))) return undefined;
  return { manner: { ...pressTravel(control, value), mode: 'toggle', guessed: true } };
}
