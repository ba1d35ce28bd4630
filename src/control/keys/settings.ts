import { z } from 'zod';
import { deviceField, field } from '../mapping/fields.js';
import { parseSwitch } from '../pedal/values.js';

const LED = 'An LED must be a name in /sys/class/leds, or part of one, such as "pedal".';

/** The `[keys]` table. */
export const keysSchema = z.strictObject({
  /** Input devices that may be read, by part of their name. One name will do for a list of one. */
  devices: z.preprocess((given) => [given].flat(), z.array(deviceField)).default([]),
  /** Keeps their keys from every other program. */
  grab: field((given) => parseSwitch('grab', given)).default(false),
});

const ledName = z
  .string(LED)
  .transform((name) => name.trim().replace(/^\/sys\/class\/leds\/([^/]+)\/?$/, '$1'))
  .refine((name) => /^[^/]+$/.test(name), LED);

/** The `[led]` table: which LED shows what. */
export const ledSchema = z.strictObject({ bypass: ledName.optional(), tempo: ledName.optional() });

export type KeysSettings = z.output<typeof keysSchema>;
export type LedSettings = z.output<typeof ledSchema>;
