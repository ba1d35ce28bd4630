/** Mappings, messages and their effects in words, for the status and the log. */

import { findKnob } from '../../dsp/parameters/knobs.js';
import { PARAMETER, type ParameterName } from '../../dsp/parameters/table.js';
import { formatValue } from '../../dsp/parameters/scale.js';
import { NO_NOTE } from '../../dsp/parameters/targets.js';
import type { ParameterStore } from '../pedal/store.js';
import type { ControlEvent } from './control.js';
import type { Mapping } from './schema.js';

function short(value: number): number {
  return Number(value.toPrecision(5));
}

/** "cc 11 on Pedal, channel 1, travel 13 to 116 → cutoff, 300 Hz to 2.2 kHz" */
export function describeMapping(mapping: Mapping): string {
  const { from, device, channel, argument, travel, mode, to, range, takeover } = mapping;
  const knob = findKnob(to);
  const ends = knob && range?.map((end) => formatValue({ ...knob.parameter, unit: knob.unit }, end));
  const source = [
    device ? `${from} on ${device}` : from,
    channel && `channel ${channel}`,
    argument && `argument ${argument}`,
    travel && `travel ${travel.map(short).join(' to ')}`,
    mode,
  ];
  const target = [to, ends?.join(' to '), takeover && 'soft takeover'];
  return [source, target].map((parts) => parts.filter(Boolean).join(', ')).join(' → ');
}

export function describeEvent({ control, value, channel, argument = 1, relative }: ControlEvent): string {
  const place = channel ? ` on channel ${channel}` : argument > 1 ? ` in argument ${argument}` : '';
  return `${control} ${relative ? 'by' : '='} ${short(value)}${place}`;
}

/** Why a change to this parameter cannot be heard, if another one hides it. */
export function hiddenBy(store: ParameterStore, name: ParameterName): string | undefined {
  if (name === 'bypass' || name === 'tempo') return undefined;
  if (store.get('bypass')) return 'bypass is on';
  if (store.get('mix') === 0 && name !== 'mix' && name !== 'level') return 'mix is 0';
  const synced = store.get('sync') === 1 && (store.hasRiff || store.note !== NO_NOTE);
  if (name === 'cutoff' && synced) return 'sync is on, so the note sets the cutoff';
  if (name === 'ratio' && !synced) return 'sync is off or has no note yet';
  if (name === 'band' && store.get('mode') % 1 === 0) return 'band acts only while mode is between 0 and 1';
  if (name === 'lfo.rate' && store.get('lfo.division') !== 0) return 'lfo.division locks it to the tempo';
  const depth = name.startsWith('env.') ? 'env.depth' : name.startsWith('lfo.') ? 'lfo.depth' : name;
  return depth !== name && store.get(depth) === 0 ? `${depth} is 0` : undefined;
}

/** "cutoff = 1.2 kHz", or "cutoff = 1.2 kHz, but bypass is on". */
export function describeValue(store: ParameterStore, name: ParameterName): string {
  const reason = hiddenBy(store, name);
  return `${name} = ${formatValue(PARAMETER[name], store.get(name))}${reason ? `, but ${reason}` : ''}`;
}
