/** What the expression pedal moves in a preset. */

import { UsageError } from '../../base/errors.js';
import { constrain, fromNormalised, toNormalised } from '../../dsp/parameters/scale.js';
import {
  PARAMETERS,
  type Parameter,
  type ParameterName,
  type ParameterValues,
} from '../../dsp/parameters/table.js';
import { parseMovable, parseSetting, type Typed } from '../pedal/values.js';
import type { Ends, Sweep } from './status.js';

export const NO_SWEEP: Sweep = {};

/** In the order of the table. A name that is no parameter, as a stored sweep may hold, is left out. */
export function sweptBy(sweep: Sweep): [Parameter, Ends][] {
  return PARAMETERS.flatMap((parameter): [Parameter, Ends][] => {
    const ends = sweep[parameter.name];
    return ends && parameter.name !== 'pedal' && !parameter.byNameOnly ? [[parameter, ends]] : [];
  });
}

export function isSweep(sweep: Sweep): boolean {
  return sweptBy(sweep).length > 0;
}

export function sameSweep(a: Sweep, b: Sweep): boolean {
  return a === b || PARAMETERS.every(({ name }) => String(a[name]) === String(b[name]));
}

/** Each parameter moves along its own curve, and is exact at the heel and the toe. */
export function valuesAt(sweep: Sweep, position: number): Partial<ParameterValues> {
  const values: Partial<ParameterValues> = {};
  for (const [parameter, ends] of sweptBy(sweep)) {
    const [heel, toe] = ends.map((end) => toNormalised(parameter, end));
    values[parameter.name] =
      position === 0 || position === 1
        ? constrain(parameter, ends[position])
        : fromNormalised(parameter, heel + (toe - heel) * position);
  }
  return values;
}

function isTyped(value: unknown): value is Typed {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

/** Returns `sweep` with one more parameter, given under any of its names. Throws a UsageError. */
export function addToSweep(sweep: Sweep, given: string, ends: unknown): Sweep {
  const name: ParameterName = parseMovable(given).parameter.name;
  if (name === 'pedal') throw new UsageError('The pedal cannot sweep itself. Name another parameter.');
  if (name in sweep) throw new UsageError(`sweep.${given} sweeps ${name} a second time. Keep one of them.`);
  if (!Array.isArray(ends) || ends.length !== 2 || !ends.every(isTyped)) {
    throw new UsageError(
      `sweep.${given} takes two values, for the heel and the toe, as in sweep.cutoff = ["350 Hz", "2.2k"].`,
    );
  }
  const [heel, toe] = ends.map((end) => parseSetting(given, end)[name] as number);
  return { ...sweep, [name]: [heel, toe] };
}

/** Reads {"cutoff": ["350 Hz", 2200]}. Throws a UsageError. */
export function parseSweep(given: unknown): Sweep {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new UsageError(
      'A sweep gives the heel and the toe of each parameter, such as {"cutoff": [350, 2200]}.',
    );
  }
  return Object.entries(given).reduce((sweep, [name, ends]) => addToSweep(sweep, name, ends), NO_SWEEP);
}
