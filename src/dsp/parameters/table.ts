/** Every parameter, declared once. Flags, OSC addresses, MIDI defaults, the panel, the engine's slots and the docs follow. */

import type { Declaration } from './declaration.js';
import { BASICS } from './rows/basics.js';
import { MOVEMENT } from './rows/movement.js';
import { TONE } from './rows/tone.js';

export { type Group, GROUPS, type Unit } from './declaration.js';

const TABLE = { ...BASICS, ...TONE, ...MOVEMENT };

export type ParameterName = keyof typeof TABLE;

export interface Parameter extends Declaration {
  readonly name: ParameterName;
}

/** Values in each parameter's own unit. A switch is 0 or 1, and a choice is its index. */
export type ParameterValues = Record<ParameterName, number>;

export const PARAMETERS: readonly Parameter[] = (Object.keys(TABLE) as ParameterName[]).map((name) => ({
  name,
  ...TABLE[name],
}));

/** Builds a record with one entry for each parameter. */
export function byParameter<T>(entry: (parameter: Parameter, index: number) => T): Record<ParameterName, T> {
  const entries = PARAMETERS.map((parameter, index) => [parameter.name, entry(parameter, index)]);
  return Object.fromEntries(entries) as Record<ParameterName, T>;
}

export const PARAMETER = byParameter((parameter) => parameter);

export const STEPS = PARAMETERS.filter(({ name }) => /^step\d/.test(name));

export const INITIAL_VALUES: Readonly<ParameterValues> = byParameter(({ initial }) => initial);

/** The basic parameters, which scripts count on finding, and of the others only those that are off their defaults. */
export function inBrief(values: Partial<ParameterValues>): Partial<ParameterValues> {
  const matters = ([name, value]: [string, number]): boolean =>
    name in BASICS || value !== INITIAL_VALUES[name as ParameterName];
  return Object.fromEntries(Object.entries(values).filter(matters));
}

/** The name of a choice's value. */
export function chosen(values: ParameterValues, name: ParameterName): string {
  return PARAMETER[name].choices?.[values[name]] ?? '';
}
