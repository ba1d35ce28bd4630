/** The configuration file, version 1. */

import { z } from 'zod';
import { keysSchema, ledSchema } from '../../control/keys/settings.js';
import { field } from '../../control/mapping/fields.js';
import { mappingSchema } from '../../control/mapping/schema.js';
import { midiSchema } from '../../control/midi/settings.js';
import { isRange } from '../../control/network.js';
import { oscSchema } from '../../control/osc/settings.js';
import { parseSwitch } from '../../control/pedal/values.js';
import {
  readFrames,
  readInput,
  readLogLevel,
  readPeriods,
  readPort,
  readRate,
  readText,
  type Reader,
} from './settings.js';
import { parametersSchema, presetsSchema } from './sounds.js';

export const CONFIG_VERSION = 1;
const RANGE = 'must be an address or a range such as "192.168.1.0/24"';
const VERSION = `must be ${CONFIG_VERSION}`;

/** Read by the same function as its flag, so that the two never disagree. */
function setting<T>(name: string, read: Reader<T>): z.ZodOptional<z.ZodType<T>> {
  return field((given) => read(name, given)).optional();
}

const audio = z
  .object({
    device: setting('device', readText),
    'input-device': setting('input-device', readText),
    'output-device': setting('output-device', readText),
    rate: setting('rate', readRate),
    frames: setting('frames', readFrames),
    periods: setting('periods', readPeriods),
    input: setting('input', readInput),
  })
  .transform(({ 'input-device': inputDevice, 'output-device': outputDevice, ...rest }) => ({
    ...rest,
    ...(inputDevice && { inputDevice }),
    ...(outputDevice && { outputDevice }),
  }));

const network = z.object({
  lan: setting('lan', parseSwitch).default(false),
  allow: z.array(z.string(RANGE).refine(isRange, RANGE)).optional(),
});

export const configSchema = z.object({
  version: z
    .number(VERSION)
    .refine((version) => version === CONFIG_VERSION, VERSION)
    .optional(),
  audio: audio.prefault({}),
  parameters: parametersSchema.prefault({}),
  preset: presetsSchema.default([]),
  map: z.array(mappingSchema).default([]),
  midi: midiSchema.default(() => midiSchema.parse({})),
  keys: keysSchema.prefault({}),
  led: ledSchema.prefault({}),
  osc: oscSchema.prefault({}),
  http: z.object({ port: setting('port', readPort).default(8080) }).prefault({}),
  network: network.prefault({}),
  log: z.object({ level: setting('level', readLogLevel).default('info') }).prefault({}),
  state: z.object({ dir: setting('dir', readText) }).prefault({}),
});
