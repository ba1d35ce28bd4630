/** Recognises pedals, knobs, faders and wheels. */

import { KINDS } from '../control.js';
import type { Manner } from '../mapping.js';
import type { Gesture } from './gesture.js';
import { differences, sum, type Confidence, type Verdict } from './verdict.js';

/** A control that covers less than this share of its scale is only flickering. */
export const REAL_MOVE = 0.06;
/** Up to here, one that goes back and forth is still a worn pot. */
const WIDEST_JITTER = 0.12;
/** One that covers less than this was only pointed out, so its whole travel is assumed. */
const REAL_SWEEP = 0.25;
const WHOLE_SWEEP = 0.9;

/** The two ends that the control was seen to have, where they are not those of its whole scale. */
export function travelOf({ control, low, high, span, scale }: Gesture): Pick<Manner, 'travel'> {
  const { top } = KINDS[control.kind];
  const swept = span >= REAL_SWEEP * scale || (span > 0 && (low < 0 || high > top));
  return swept && control.kind !== 'bend' && (low !== 0 || high !== top) ? { travel: [low, high] } : {};
}

function confidenceIn({ samples, values, span, scale }: Gesture): Confidence | undefined {
  const moves = differences(samples.map(({ value }) => value)).map(Math.abs);
  const [share, crossings] = [span / scale, sum(moves) / span];
  // A hand passes through the values between. An open jack or a sensor leaps about.
  const isNoise = moves.length >= 12 && moves.filter((move) => move > span / 4).length > 0.3 * moves.length;
  if (share < REAL_MOVE || values.size < 3) return undefined;
  if (share < REAL_SWEEP) {
    const isNudge = values.size > 3 && !isNoise && (crossings <= 3 || share >= WIDEST_JITTER);
    if (!isNudge) return undefined;
    // So small a move that comes back again may be a pedal that the floor has shaken.
    return share < WIDEST_JITTER && crossings > 1.5 ? 'last resort' : 'doubtful';
  }
  if (isNoise) return 'last resort';
  // Half-way through, the player may only be pausing at the toe.
  return values.size >= 5 && (crossings >= 1.4 || share >= WHOLE_SWEEP) ? 'sure' : 'likely';
}

export function asSweep(gesture: Gesture): Verdict | undefined {
  const confidence = confidenceIn(gesture);
  if (!confidence) return undefined;
  const { control, span, scale } = gesture;
  const manner = travelOf(gesture);
  const what = ['cc14', 'nrpn'].includes(control.kind) ? 'A 14-bit control' : 'A pedal, knob or fader';
  const ends = manner.travel?.map((end) => Number(end.toPrecision(5)));
  const understood =
    span < REAL_SWEEP * scale && !ends
      ? `${what}. It moved only a little, so its whole travel is assumed.`
      : `${what} that covers ${ends?.join(' to ') ?? 'its whole travel'}.`;
  return { confidence, weight: span / scale, manner, understood };
}
