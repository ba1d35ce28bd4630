import type { Manner } from '../mapping.js';

/**
 * How well a gesture answers the prompt, best first, and how long it must then rest before it is taken.
 * The weaker the evidence, the longer the control that the player meant has to turn up.
 */
export const WAIT_MS = { sure: 1500, likely: 3000, doubtful: 6000, 'last resort': Infinity };

export type Confidence = keyof typeof WAIT_MS;

/** What a gesture is taken to be. */
export interface Verdict {
  confidence: Confidence;
  /** Decides between gestures of equal confidence, from 0 to 1. */
  weight: number;
  manner: Manner;
  /** In words, for the player. */
  understood: string;
  /** Every message is a move, however little its value differs from the last. */
  countsMessages?: boolean;
  /** It sends something when the foot comes off, so it can have a long press. */
  releases?: boolean;
}

export function atMost(confidence: Confidence, verdict: Verdict): Verdict {
  return WAIT_MS[confidence] > WAIT_MS[verdict.confidence] ? { ...verdict, confidence } : verdict;
}

/** The difference from each number to the next. */
export function differences(numbers: readonly number[]): number[] {
  return numbers.slice(1).map((number, at) => number - numbers[at]);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
