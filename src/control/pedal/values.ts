/** Parameter names and values from flags, files and commands. Every refusal is a UsageError. */

import { findKnob, KNOBS, type Knob } from '../../dsp/parameters/knobs.js';
import type { Parameter, ParameterValues } from '../../dsp/parameters/table.js';
import { clamp } from '../../dsp/parameters/scale.js';
import { UsageError } from '../../base/errors.js';
import { parseQuantity } from '../../base/quantity.js';
import { suggest } from '../../base/suggest.js';

export type Typed = string | number | boolean;

/** Words that other filters use for what this one has. */
const SYNONYMS = new Map([
  ['resonance', 'q'],
  ['res', 'q'],
  ['frequency', 'cutoff'],
  ['freq', 'cutoff'],
  ['volume', 'level'],
  ['gain', 'level'],
  ['bpm', 'tempo'],
]);

/** `poles=4` means the choice "four". */
const NUMBER_WORDS = new Map([
  ['2', 'two'],
  ['4', 'four'],
]);

/** The three places of `mode` that have a name. */
const MODE_WORDS = new Map([
  ['low', 0],
  ['band', 0.5],
  ['high', 1],
]);

function parseMode(knob: Knob, given: Typed): number {
  const word = String(given).trim().toLowerCase();
  if (!/^[a-z]/.test(word)) return parseQuantity(knob, given);
  const value = MODE_WORDS.get(word.replace(/[ _-]?pass$/, ''));
  if (value !== undefined) return value;
  const hint = word === 'notch' ? ' A notch is mode=band with band=0.' : '';
  throw new UsageError(
    `${knob.name} must be a number from 0 to 1, or lowpass, band or highpass, not ${JSON.stringify(given)}.${hint}`,
  );
}

export function parseKnob(name: string): Knob {
  const typed = name.trim();
  const knob = findKnob(typed);
  if (knob) return knob;
  const names = KNOBS.map((each) => each.name);
  const hint = suggest(SYNONYMS.get(typed.toLowerCase()) ?? typed, names);
  throw new UsageError(`There is no parameter ${JSON.stringify(typed)}. ${hint}`);
}

/** For what a 0..1 control is to move: a mapping or a sweep. */
export function parseMovable(name: string): Knob {
  const knob = parseKnob(name);
  if (knob.parameter.byNameOnly) throw new UsageError(explainByName(knob.parameter));
  return knob;
}

export function explainByName({ name }: Parameter): string {
  return `${name} is set by name, so no fader, pedal or switch can move it. Move the slot's amount, or save a preset for each choice.`;
}

export function parseSwitch(name: string, given: Typed): boolean {
  const word = String(given).trim().toLowerCase();
  if (['on', 'true', 'yes', '1'].includes(word)) return true;
  if (['off', 'false', 'no', '0'].includes(word)) return false;
  throw new UsageError(`${name} must be on or off, not ${JSON.stringify(String(given))}.`);
}

/** Finds one of `choices`, which are in lower case, in any letter case. */
export function parseChoice<T extends string>(name: string, choices: readonly T[], given: Typed): T {
  const word = String(given).trim().toLowerCase();
  const found = choices.find((choice) => choice === word.replace(/[ _-]pass$/, 'pass'));
  if (found !== undefined) return found;
  throw new UsageError(`${name} must be one of ${choices.join(', ')}, not ${JSON.stringify(String(given))}.`);
}

/**
 * Returns the value in the knob's own unit, checked against its range. A choice is its name, or its index
 * as a number. An index as text is refused: whoever types `lfo.division=4` does not mean the fifth entry.
 */
export function parseKnobValue(knob: Knob, given: Typed): number {
  const { curve, choices, whole } = knob.parameter;
  if (curve === 'switch') return Number(parseSwitch(knob.name, given));
  if (knob.parameter.name === 'mode') return parseMode(knob, given);
  if (!choices) return parseQuantity({ ...knob, whole }, given);
  if (typeof given === 'number' && given in choices) return given;
  const word = NUMBER_WORDS.get(String(given).trim());
  return choices.indexOf(parseChoice(knob.name, choices, word && choices.includes(word) ? word : given));
}

/** One parameter or symbol and its value, as the parameter that it sets. */
export function parseSetting(name: string, given: Typed): Partial<ParameterValues> {
  const knob = parseKnob(name);
  const { name: target, min, max } = knob.parameter;
  // Converting from a symbol can overshoot the parameter's range by a rounding error.
  return { [target]: clamp(knob.toParameter(parseKnobValue(knob, given)), min, max) };
}

export function splitAssignment(text: string): [name: string, value: string] {
  const at = text.indexOf('=');
  if (at < 0) throw new UsageError(`Write NAME=VALUE, such as cutoff=1.2k, not ${JSON.stringify(text)}.`);
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

/** Reads "cutoff=1.2k" or "k=1.5". */
export function parseAssignment(text: string): Partial<ParameterValues> {
  return parseSetting(...splitAssignment(text));
}

/** Reads "cutoff=800 poles=four". Throws a UsageError. */
export function parseSettings(text: string): Partial<ParameterValues> {
  const settings = text.split(/\s+/).map(parseAssignment);
  return settings.reduce((all, setting) => ({ ...all, ...setting }), {});
}
