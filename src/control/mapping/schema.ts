/** One `[[map]]` entry. What it gives parses to itself, so a learned mapping is stored in the same form. */

import { z } from 'zod';
import { findKnob } from '../../dsp/parameters/knobs.js';
import { UsageError } from '../../base/errors.js';
import { parseQuantity } from '../../base/quantity.js';
import { parseChoice, parseKnobValue, parseSwitch, type Typed } from '../pedal/values.js';
import { KINDS, parseControl, spell, type Control } from './control.js';
import { ENCODER_NAMES, isEncoder } from './encoder.js';
import { attempt, channelField, deviceField, field, typed } from './fields.js';
import { MODES, type Mapping, type Mode } from './mapping.js';
import { parseTarget } from './target.js';

/** Far beyond any fader, and small enough that differences stay finite. */
export const MAX_OSC_TRAVEL = 1e9;

function whole(name: string, max: number): z.ZodType<number, Typed> {
  return field((given) => parseQuantity({ name, unit: '', min: 1, max, whole: true }, given));
}

function ends(example: string): z.ZodType<Typed[], Typed[]> {
  const error = `Write the two ends, such as ${example}.`;
  return z.array(typed, { error }).length(2, { error });
}

const entrySchema = z.strictObject({
  from: field((given) => parseControl(String(given))),
  to: field((given) => parseTarget(String(given))),
  device: deviceField.optional(),
  channel: channelField.optional(),
  argument: whole('argument', 64).optional(),
  travel: ends('travel = [13, 116]').optional(),
  range: ends('range = ["300 Hz", "2.2k"]').optional(),
  mode: field((given) => parseChoice('mode', MODES, given)).optional(),
  steps: whole('steps', 10_000).optional(),
  takeover: field((given) => parseSwitch('takeover', given)).optional(),
});

type Entry = z.output<typeof entrySchema>;

/** A key or a program has no position, and an action needs a press. */
export function modeOf({ kind }: Control, { to, mode }: Pick<Mapping, 'to' | 'mode'>): Mode {
  const pressed = KINDS[kind].pressed ?? !findKnob(to);
  return mode ?? (pressed ? 'toggle' : 'absolute');
}

/** For each key that would have no effect in this entry, why not. */
function misfits(entry: Entry): Partial<Record<keyof Entry, string | false>> {
  const [kind, knob, mode] = [entry.from.kind, findKnob(entry.to), modeOf(entry.from, entry)];
  const { way } = KINDS[kind];
  const these = { midi: 'MIDI controls', osc: 'OSC addresses', keys: 'keys' }[way];
  return {
    device: way === 'osc' && `is for MIDI controls, not ${these}`,
    channel: way !== 'midi' && `is for MIDI controls, not ${these}`,
    argument: kind !== 'osc' && `is for OSC addresses, not ${these}`,
    travel: isEncoder(mode) && 'does not apply to an endless encoder: use steps',
    range: !knob && `needs a parameter, and "${entry.to}" is an action`,
    mode: isEncoder(mode) && (kind !== 'cc' || !knob) && `"${mode}" needs a "cc" control and a parameter`,
    steps: !isEncoder(mode) && kind !== 'nrpn' && `needs an encoder's mode: ${ENCODER_NAMES.join(', ')}`,
    takeover: entry.takeover && (mode !== 'absolute' || !knob) && 'is for knobs, faders and pedals',
  };
}

function parseTravel({ kind }: Control, given: Typed[]): [number, number] {
  const [min, max] = kind === 'osc' ? [-MAX_OSC_TRAVEL, MAX_OSC_TRAVEL] : [0, KINDS[kind].top];
  const [start, end] = given.map((each) => parseQuantity({ name: 'travel', unit: '', min, max }, each));
  if (start === end) throw new UsageError('The two ends of travel must differ.');
  return [start, end];
}

export const mappingSchema = entrySchema.transform((entry, context): Mapping => {
  for (const [key, reason] of Object.entries(misfits(entry))) {
    if (!reason || entry[key as keyof Entry] === undefined) continue;
    context.addIssue({ code: 'custom', message: `${key} ${reason}.`, path: [key] });
  }
  const { from, travel, range, ...rest } = entry;
  const mapping: Mapping = { from: spell(from), ...rest };
  const knob = findKnob(entry.to);
  if (travel) mapping.travel = attempt(context, () => parseTravel(from, travel), ['travel']);
  if (range && knob) {
    const [start, end] = range.map((each) => attempt(context, () => parseKnobValue(knob, each), ['range']));
    mapping.range = [start, end];
  }
  return mapping;
});
