/** What a mapping moves: a parameter under any of its names, an action, or the recall of a preset. */

import { findKnob } from '../../dsp/parameters/knobs.js';
import { Failure, UsageError } from '../../base/errors.js';
import { findPreset } from '../presets/preset.js';
import type { Presets } from '../presets/index.js';
import { nearest } from '../../base/suggest.js';
import { parseMovable } from '../pedal/values.js';
import { describeValue } from '../pedal/effect.js';
import type { Origin } from '../pedal/store.js';
import { ACTIONS, findAction, type Playable } from '../pedal/actions.js';
import { RECALL } from './mapping.js';

/** Takes a control away from the default map. */
export const NOTHING = 'nothing';
const ACTION_NAMES = [...ACTIONS.map(({ name }) => name), NOTHING];

/** The targets that are no parameter, as help and errors list them. */
export const OTHER_TARGETS = [...ACTION_NAMES, `${RECALL}NAME`];

/** Returns the spelling that mappings use. Throws a UsageError with a suggestion. */
export function parseTarget(given: string): string {
  const text = given.trim();
  const preset = /^preset ?: *(.+)$/i.exec(text)?.[1];
  if (preset !== undefined) return RECALL + preset;
  const word = text.toLowerCase();
  const action = [word, `preset.${word}`].find((name) => ACTION_NAMES.includes(name));
  if (action) return action;
  if (!findKnob(word) && (word.startsWith('preset') || nearest(word, ACTION_NAMES))) {
    throw new UsageError(
      `There is no action ${JSON.stringify(text)}. Choose from ${OTHER_TARGETS.join(', ')}.`,
    );
  }
  return parseMovable(text).name;
}

/** A long press has no position, so it runs an action or flips a parameter that is on or off. */
export function parseHold(given: string): string {
  const target = parseTarget(given);
  if (target !== NOTHING && (findKnob(target)?.parameter.curve ?? 'switch') === 'switch') return target;
  throw new UsageError(
    `A long press needs an action or an on/off parameter such as bypass, not "${target}".`,
  );
}

/** Whether it is an action that could end a show. */
export function isGuarded(target: string): boolean {
  return findAction(target)?.guarded === true;
}

/** A parameter is the same target under any of its names. */
export function sameTarget(a: string, b: string): boolean {
  return (findKnob(a)?.parameter ?? a.toLowerCase()) === (findKnob(b)?.parameter ?? b.toLowerCase());
}

/** Throws a UsageError if the target recalls a preset that is not there. */
export function checkPreset({ presets }: Playable, target: string): void {
  if (target.startsWith(RECALL)) findPreset(presets.list(), target.slice(RECALL.length));
}

/** What cannot be done is no error in a performance: the answer says why instead. */
function effectOf(act: () => string): string {
  try {
    return act();
  } catch (error) {
    if (error instanceof Failure) return error.message;
    throw error;
  }
}

export function recallPreset(presets: Presets, nameOrNumber: string | number): string {
  return effectOf(() => `preset ${presets.recall(nameOrNumber).name}`);
}

/** Runs any target but a parameter, and says what it did. */
export function runAction(pedal: Playable, target: string, timeMs?: number): string {
  if (target.startsWith(RECALL)) return recallPreset(pedal.presets, target.slice(RECALL.length));
  return effectOf(() => findAction(target)?.run(pedal, timeMs).effect ?? 'mapped to nothing');
}

/** Does the job of a long press, and says what it did. */
export function runHold(pedal: Playable, target: string, origin: Origin): string {
  const name = findKnob(target)?.parameter.name;
  if (name) pedal.store.set({ [name]: 1 - pedal.store.get(name) }, origin);
  return `long press: ${name ? describeValue(pedal.store, name) : runAction(pedal, target)}`;
}
