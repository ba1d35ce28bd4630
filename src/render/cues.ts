/** The changes that `--at` makes on the way through a file. */

import { UsageError } from '../base/errors.js';
import { noteNamed } from '../control/listening/note-names.js';
import { presetValues, type NumberedPreset } from '../control/presets/preset.js';
import { parseQuantity } from '../base/quantity.js';
import type { ParameterStore } from '../control/pedal/store.js';
import { parseSetting, splitAssignment } from '../control/pedal/values.js';
import { USUAL_VELOCITY } from '../dsp/parameters/targets.js';
import { choosePreset } from './sounds.js';

export interface Cue {
  /** As it was typed. */
  readonly text: string;
  readonly seconds: number;
  apply(store: ParameterStore): void;
}

export function parseNote(given: string): number {
  try {
    return parseQuantity({ name: 'note', unit: '', min: 0, max: 127 }, noteNamed(given) ?? given);
  } catch {
    throw new UsageError(
      `note must be a number from 0 to 127, or a name such as E2 or F#3, not ${JSON.stringify(given)}.`,
    );
  }
}

export function parseSeconds(name: string, given: string): number {
  const [, minutes = '0', seconds] = /^(?:(\d+):)?(.*)$/s.exec(given) ?? [];
  const time = { name, unit: 's', min: 0, max: Infinity } as const;
  return 60 * Number(minutes) + parseQuantity(time, seconds);
}

function parseChange(name: string, value: string, presets: readonly NumberedPreset[]): Cue['apply'] {
  if (name.toLowerCase() === 'preset') {
    const preset = choosePreset(presets, value);
    return (store) => store.recall(presetValues(preset), preset.sweep);
  }
  if (name.toLowerCase() === 'note') {
    const note = parseNote(value);
    return (store) => store.setNote(note, true, USUAL_VELOCITY);
  }
  const values = parseSetting(name, value);
  return (store) => store.set(values, 'render');
}

/** Reads "1.5:cutoff=2k", "1:30:preset=growl" or "250ms:note=45". Throws a UsageError. */
export function parseCue(text: string, presets: readonly NumberedPreset[]): Cue {
  const [, time, assignment] = /^([^=]*):([^:=]*=.*)$/s.exec(text) ?? [];
  if (time === undefined) {
    throw new UsageError(
      `--at takes SECONDS:NAME=VALUE, such as 1.5:cutoff=2k, not ${JSON.stringify(text)}.`,
    );
  }
  return {
    text,
    seconds: parseSeconds('The time in --at', time),
    apply: parseChange(...splitAssignment(assignment), presets),
  };
}
