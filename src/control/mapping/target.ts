/** What a mapping moves: a parameter under any of its names, or one of these actions. */

import { findKnob } from '../../dsp/parameters/knobs.js';
import { UsageError } from '../../base/errors.js';
import { findPreset } from '../presets/preset.js';
import type { Presets } from '../presets/index.js';
import type { ParameterStore } from '../pedal/store.js';
import { nearest } from '../../base/suggest.js';
import type { Tempo } from '../pedal/tempo.js';
import { parseKnob } from '../pedal/values.js';
import { describeValue } from '../pedal/effect.js';

export interface Playable {
  readonly store: ParameterStore;
  readonly presets: Presets;
  readonly tempo: Tempo;
}

/** Each says what it did. */
const ACTIONS: Record<string, (pedal: Playable, timeMs?: number) => string> = {
  'preset.next': ({ presets }) => `preset ${presets.step(1).name}`,
  'preset.previous': ({ presets }) => `preset ${presets.step(-1).name}`,
  tap: ({ tempo, store }, timeMs) => {
    tempo.tap(timeMs);
    return describeValue(store, 'tempo');
  },
  nothing: () => 'mapped to nothing',
};

/** Beside these, `preset:NAME` recalls that preset. */
const ACTION_NAMES = Object.keys(ACTIONS);

const RECALL = 'preset:';

/** Returns the spelling that mappings use. Throws a UsageError with a suggestion. */
export function parseTarget(given: string): string {
  const text = given.trim();
  const preset = /^preset ?: *(.+)$/i.exec(text)?.[1];
  if (preset !== undefined) return RECALL + preset;
  const word = text.toLowerCase();
  const action = [word, `preset.${word}`].find((name) => Object.hasOwn(ACTIONS, name));
  if (action) return action;
  if (!findKnob(word) && (word.startsWith('preset') || nearest(word, ACTION_NAMES))) {
    const actions = [...ACTION_NAMES, `${RECALL}NAME`].join(', ');
    throw new UsageError(`There is no action ${JSON.stringify(text)}. Choose from ${actions}.`);
  }
  return parseKnob(text).name;
}

/** Throws a UsageError if the target recalls a preset that is not there. */
export function checkPreset({ presets }: Playable, target: string): void {
  if (target.startsWith(RECALL)) findPreset(presets.list(), target.slice(RECALL.length));
}

/** A preset that is not there is no error in a performance: the answer says so instead. */
export function recallPreset(presets: Presets, nameOrNumber: string | number): string {
  try {
    return `preset ${presets.recall(nameOrNumber).name}`;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}

export function runAction(pedal: Playable, action: string, timeMs?: number): string {
  if (action.startsWith(RECALL)) return recallPreset(pedal.presets, action.slice(RECALL.length));
  return ACTIONS[action](pedal, timeMs);
}
