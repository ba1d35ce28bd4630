/** Settings that are both a flag and a key, each read by one function. Every refusal is a UsageError. */

import { messageOf, UsageError } from '../../base/errors.js';
import { parseQuantity, type Quantity } from '../../base/quantity.js';
import { parseChoice, type Typed } from '../../control/pedal/values.js';
import { MAX_INPUTS } from '../../dsp/parameters/readings.js';

/** `name` is what a refusal calls the setting. */
export type Reader<T> = (name: string, given: Typed) => T;

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export const RATES = { min: 8000, max: 192_000 };

function whole(min: number, max: number, unit: Quantity['unit'] = ''): Reader<number> {
  return (name, given) => parseQuantity({ name, min, max, unit, whole: true }, given);
}

export const readText: Reader<string> = (name, given) => {
  const text = String(given).trim();
  if (text === '') throw new UsageError(`${name} is empty. Fill it in, or leave it out.`);
  if (typeof given === 'boolean') throw new UsageError(`${name} must be text in quotes, not ${given}.`);
  return text;
};

export const readRate = whole(RATES.min, RATES.max, 'Hz');
export const readFrames = whole(16, 8192);
export const readPeriods = whole(2, 16);
/** 0 takes any free port. */
export const readPort = whole(0, 65_535);

export const readInput: Reader<number | 'stereo'> = (name, given) => {
  if (String(given).trim().toLowerCase() === 'stereo') return 'stereo';
  try {
    return whole(1, MAX_INPUTS)(name, given);
  } catch (error) {
    throw new UsageError(`${messageOf(error)} For stereo to stereo, write "stereo".`);
  }
};

export const readLogLevel: Reader<(typeof LOG_LEVELS)[number]> = (name, given) =>
  parseChoice(name, LOG_LEVELS, given);
