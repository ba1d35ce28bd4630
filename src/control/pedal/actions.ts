/** Every action, declared once. Its mapping target, OSC address, route, help and panel entry follow. */

import type { Trimmer } from '../listening/trimmer.js';
import type { Presets } from '../presets/index.js';
import { summarise } from '../presets/preset.js';
import { describeValue } from './effect.js';
import { shutDown } from './shutdown.js';
import type { ActionSummary } from './status.js';
import type { ParameterStore } from './store.js';
import type { Tempo } from './tempo.js';

/** What actions and mappings act on. */
export interface Playable {
  readonly store: ParameterStore;
  readonly presets: Presets;
  readonly tempo: Tempo;
  readonly trimmer: Trimmer;
}

export interface Outcome {
  /** What it did, for the status. */
  effect: string;
  /** What its route answers. */
  answer: object | Promise<object>;
}

export interface Action extends ActionSummary {
  /** `timeMs` is when the switch was pressed, on the clock of `performance.now()`. May throw a Failure. */
  run(pedal: Playable, timeMs?: number): Outcome;
}

function step({ presets }: Playable, direction: 1 | -1): Outcome {
  const preset = presets.step(direction);
  return { effect: `preset ${preset.name}`, answer: summarise(preset) };
}

export const ACTIONS: readonly Action[] = [
  {
    name: 'preset.next',
    label: 'Next preset',
    description: 'Recalls the next preset',
    route: 'presets/next',
    run: (pedal) => step(pedal, 1),
  },
  {
    name: 'preset.previous',
    label: 'Previous preset',
    description: 'Recalls the previous preset',
    route: 'presets/previous',
    run: (pedal) => step(pedal, -1),
  },
  {
    name: 'undo',
    label: 'Undo',
    description: 'Takes back the last edit, or comes back to an unsaved sound',
    route: 'undo',
    run({ presets }) {
      const undone = presets.history.go('undo', 'switch');
      return { effect: `undid ${undone}`, answer: { undone } };
    },
  },
  {
    name: 'redo',
    label: 'Redo',
    description: 'Does again what undo took back',
    route: 'redo',
    run({ presets }) {
      const redone = presets.history.go('redo', 'switch');
      return { effect: `redid ${redone}`, answer: { redone } };
    },
  },
  {
    name: 'tap',
    label: 'Tap tempo',
    description: 'Taps the tempo',
    route: 'tap',
    run({ tempo, store }, timeMs) {
      tempo.tap(timeMs);
      return { effect: describeValue(store, 'tempo'), answer: { tempo: store.get('tempo') } };
    },
  },
  {
    name: 'trim.measure',
    label: 'Measure trim',
    description: 'Sets trim from five seconds of your hardest playing',
    route: 'trim/start',
    run({ trimmer }) {
      trimmer.start();
      return { effect: 'measuring the level for trim', answer: { trimming: trimmer.status } };
    },
  },
  {
    name: 'shutdown',
    label: 'Switch off',
    description: 'Switches the computer off',
    route: 'shutdown',
    guarded: true,
    run: () => ({ effect: 'switching off', answer: shutDown() }),
  },
];

export function findAction(name: string): Action | undefined {
  return ACTIONS.find((action) => action.name === name);
}
