import { z } from 'zod';
import { isDevice } from '../mapping/control.js';
import { channelField, deviceField, field } from '../mapping/fields.js';
import { parseQuantity } from '../../base/quantity.js';
import { parseSwitch, type Typed } from '../pedal/values.js';

function flag(name: string, initial: boolean): z.ZodType<boolean, Typed | undefined> {
  return field((given) => parseSwitch(name, given)).default(initial);
}

/** One name will do for a list of one. */
const devices = z.preprocess((given) => [given].flat(), z.array(deviceField));

/** The `[midi]` table. */
export const midiSchema = z.strictObject({
  /** Only these devices are opened. Without it, all are. */
  inputs: devices.optional(),
  ignore: devices.default([]),
  /** The devices that are sent each change. */
  feedback: devices.default([]),
  /** The one channel of the default map, program changes and notes. Without it, any. */
  channel: channelField.optional(),
  defaults: flag('defaults', true),
  takeover: flag('takeover', false),
  programs: flag('programs', true),
  clock: flag('clock', true),
  /** The devices that are taken to have MPE's lower zone until they announce their own. */
  mpe: devices.default([]),
  /** Semitones at each end of the pitch wheel, until a keyboard sends its own range. */
  bend: field((given) => parseQuantity({ name: 'bend', unit: '', min: 0, max: 96 }, given)).default(2),
});

export type MidiSettings = z.output<typeof midiSchema>;

/** Whether one of a setting's names chooses the device. */
export function among(names: readonly string[], device: string): boolean {
  return names.some((name) => isDevice(device, name));
}
