/** The names by which a parameter can be reached: its own, or one of the filter's symbols. */

import { PARAMETER, PARAMETERS, type Parameter, type Unit } from './table.js';

/** How many main knobs a preset may name. */
export const MAX_KNOBS = 4;

export interface Knob {
  readonly name: string;
  readonly parameter: Parameter;
  /** The unit and range under this name. A 0..1 control follows the parameter's curve under any name. */
  readonly unit: Unit;
  readonly min: number;
  readonly max: number;
  /** Converts a value between `min` and `max` to the parameter's own unit. */
  toParameter(value: number): number;
  fromParameter(value: number): number;
}

type Conversion = (value: number) => number;

const same: Conversion = (value) => value;

function knob(name: string, parameter: Parameter, unit = parameter.unit, to = same, from = same): Knob {
  const [min, max] = [from(parameter.min), from(parameter.max)];
  return { name, parameter, unit, min, max, toParameter: to, fromParameter: from };
}

export const SYMBOLS: readonly Knob[] = [
  knob('p', PARAMETER.mode),
  knob('g', PARAMETER.band),
  knob(
    'omega',
    PARAMETER.cutoff,
    'rad/s',
    (omega) => omega / (2 * Math.PI),
    (cutoffHz) => 2 * Math.PI * cutoffHz,
  ),
  knob(
    'k',
    PARAMETER.q,
    '',
    (k) => 1 / (2 - k),
    (q) => 2 - 1 / q,
  ),
];

export const KNOBS: readonly Knob[] = [...PARAMETERS.map((each) => knob(each.name, each)), ...SYMBOLS];

const BY_NAME = new Map(KNOBS.map((each) => [each.name, each]));
BY_NAME.set('ω', BY_NAME.get('omega') as Knob);

/** Finds a parameter or a symbol, in any letter case. */
export function findKnob(name: string): Knob | undefined {
  return BY_NAME.get(name.toLowerCase());
}
