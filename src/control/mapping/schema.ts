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
import { isGuarded, NOTHING, parseHold, parseTarget } from './target.js';

/** Far beyond any fader, and small enough that differences stay finite. */
export const MAX_OSC_TRAVEL = 1e9;

function whole(name: string, max: number): z.ZodType<number, Typed> {
  return field((given) => parseQuantity({ name, unit: '', min: 1, max, whole: true }, given));
}

function ends(example: string): z.ZodType<Typed[], Typed[]> {
  const error = `Write the two ends, such as ${example}.`;
  return z.array(typed, { error }).length(2, { error });
}

function parseSocket(given: Typed): string {
  const socket = String(given).trim();
  if (/^(\d{1,3}-\d{1,3}(\.\d{1,3}){0,6}|#[1-9]\d?)$/.test(socket)) return socket;
  throw new UsageError(
    `A socket is written as learn shows it, such as "1-1.2" or "#2", not ${JSON.stringify(socket)}.`,
  );
}

const entrySchema = z.strictObject({
  from: field((given) => parseControl(String(given))),
  to: field((given) => parseTarget(String(given))).optional(),
  hold: field((given) => parseHold(String(given))).optional(),
  device: deviceField.optional(),
  socket: field(parseSocket).optional(),
  channel: channelField.optional(),
  argument: whole('argument', 64).optional(),
  travel: ends('travel = [13, 116]').optional(),
  range: ends('range = ["300 Hz", "2.2k"]').optional(),
  mode: field((given) => parseChoice('mode', MODES, given)).optional(),
  steps: whole('steps', 10_000).optional(),
  takeover: field((given) => parseSwitch('takeover', given)).optional(),
  guessed: field((given) => parseSwitch('guessed', given)).optional(),
});

export const MAPPING_KEYS = Object.keys(entrySchema.shape);

type MappingEntry = z.output<typeof entrySchema>;

/** A key or a program has no position, and an action or a long press needs a press. */
export function modeOf({ kind }: Control, { to, mode, hold }: Pick<Mapping, 'to' | 'mode' | 'hold'>): Mode {
  const pressed = KINDS[kind].pressed ?? (!findKnob(to) || hold !== undefined);
  return mode ?? (pressed ? 'toggle' : 'absolute');
}

function holdMisfit({ from: { kind }, hold = '' }: MappingEntry, mode: Mode): string | false {
  if (kind === 'program' || kind === 'velocity') return `needs a release, which "${kind}" does not send`;
  if (kind === 'osc' && isGuarded(hold))
    return `cannot be "${hold}" for OSC, which anyone on the network may send`;
  return mode !== 'toggle' && `needs a momentary switch in mode "toggle", not "${mode}"`;
}

/** For each key that would have no effect in this entry, why not. */
function misfits(entry: MappingEntry): Partial<Record<keyof MappingEntry, string | false>> {
  const { from, to = NOTHING } = entry;
  const [{ kind }, knob, mode] = [from, findKnob(to), modeOf(from, { ...entry, to })];
  const { way } = KINDS[kind];
  const these = { midi: 'MIDI controls', osc: 'OSC addresses', keys: 'keys' }[way];
  return {
    to: isGuarded(to) && `cannot be "${to}", which needs a long press: write hold = "${to}"`,
    hold: holdMisfit(entry, mode),
    device: way === 'osc' && `is for MIDI controls, not ${these}`,
    socket: (way === 'osc' || entry.device === undefined) && 'needs a device, to say which of two it is',
    channel: way !== 'midi' && `is for MIDI controls, not ${these}`,
    argument: kind !== 'osc' && `is for OSC addresses, not ${these}`,
    travel: isEncoder(mode) && 'does not apply to an endless encoder: use steps',
    range: !knob && `needs a parameter, and "${to}" is an action`,
    mode: isEncoder(mode) && (kind !== 'cc' || !knob) && `"${mode}" needs a "cc" control and a parameter`,
    steps: !isEncoder(mode) && kind !== 'nrpn' && `needs an encoder's mode: ${ENCODER_NAMES.join(', ')}`,
    takeover: entry.takeover && (mode !== 'absolute' || !knob) && 'is for knobs, faders and pedals',
  };
}

/** The modes in which the control would do something different for its target. */
export function fittingModes({ kind }: Control, { to, hold }: Mapping): Mode[] {
  if (hold !== undefined || kind === 'program') return ['toggle'];
  if (!findKnob(to)) return ['toggle', 'latching'];
  return MODES.filter((mode) => kind === 'cc' || !isEncoder(mode));
}

/** Leaves out the settings that have no effect in this entry, but for `given` ones, which the schema will refuse. */
export function withoutMisfits(fields: Record<string, unknown>, given: readonly string[]): object {
  const entry = entrySchema.safeParse(fields).data;
  const reasons: Record<string, unknown> = entry ? { ...misfits(entry), to: false, hold: false } : {};
  const fitting = Object.entries(fields).filter(([key]) => !reasons[key] || given.includes(key));
  // One that goes may take another with it, as an encoder's mode takes its steps.
  return fitting.length < Object.keys(fields).length
    ? withoutMisfits(Object.fromEntries(fitting), given)
    : fields;
}

function parseTravel({ kind }: Control, given: Typed[]): [number, number] {
  const [min, max] = kind === 'osc' ? [-MAX_OSC_TRAVEL, MAX_OSC_TRAVEL] : [0, KINDS[kind].top];
  const [start, end] = given.map((each) => parseQuantity({ name: 'travel', unit: '', min, max }, each));
  if (start === end) throw new UsageError('The two ends of travel must differ.');
  return [start, end];
}

export const mappingSchema = entrySchema.transform((entry, context): Mapping => {
  for (const [key, reason] of Object.entries(misfits(entry))) {
    if (!reason || entry[key as keyof MappingEntry] === undefined) continue;
    context.addIssue({ code: 'custom', message: `${key} ${reason}.`, path: [key] });
  }
  if (entry.to === undefined && entry.hold === undefined)
    context.addIssue({ code: 'custom', message: 'to is missing.', path: ['to'] });
  const { from, to = NOTHING, travel, range, ...rest } = entry;
  const mapping: Mapping = { from: spell(from), to, ...rest };
  const knob = findKnob(to);
  if (travel) mapping.travel = attempt(context, () => parseTravel(from, travel), ['travel']);
  if (range && knob) {
    const [start, end] = range.map((each) => attempt(context, () => parseKnobValue(knob, each), ['range']));
    mapping.range = [start, end];
  }
  return mapping;
});
