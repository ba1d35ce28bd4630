/** Pieces that the schemas of `[[map]]` and `[midi]` share. */

import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { parseQuantity } from '../../base/quantity.js';
import type { Typed } from '../pedal/values.js';
import { deviceName } from './control.js';

export const typed = z.union([z.string(), z.number(), z.boolean()], {
  error: ({ input, path }) =>
    `${String(path?.findLast((key) => typeof key === 'string') ?? 'It')} ${input === undefined ? 'is missing' : 'must be a single value'}.`,
});

/** Runs a parser, and turns its refusal into an issue of the schema. */
export function attempt<T>(context: z.RefinementCtx, parse: () => T, path: string[] = []): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    context.addIssue({ code: 'custom', message: error.message, path });
    return z.NEVER;
  }
}

export function field<T>(parse: (given: Typed) => T): z.ZodType<T, Typed> {
  return typed.transform((given, context) => attempt(context, () => parse(given)));
}

/** "any" gives undefined. */
export const channelField = field((given) => {
  if (/^(any|all|omni)$/i.test(String(given).trim())) return undefined;
  return parseQuantity({ name: 'channel, unless "any",', unit: '', min: 1, max: 16, whole: true }, given);
});

export const deviceField = field((given) => {
  const name = deviceName(String(given));
  if (name !== '' && typeof given !== 'boolean') return name;
  throw new UsageError('A device must be part of a name that `sallen devices` lists.');
});
