/** Mappings and messages in words, for the status and the log. */

import { findKnob } from '../../dsp/parameters/knobs.js';
import { formatValue } from '../../dsp/parameters/scale.js';
import { spell, type ControlEvent } from './control.js';
import type { Mapping } from './mapping.js';

function short(value: number): number {
  return Number(value.toPrecision(5));
}

/** "cc 11 on Pedal, channel 1, travel 13 to 116 → cutoff, 300 Hz to 2.2 kHz" */
export function describeMapping(mapping: Mapping): string {
  const { from, device, socket, channel, argument, travel, mode, to, range, takeover, hold } = mapping;
  const knob = findKnob(to);
  const ends = knob && range?.map((end) => formatValue({ ...knob.parameter, unit: knob.unit }, end));
  const source = [
    device ? `${from} on ${device}` : from,
    socket && `socket ${socket}`,
    channel && `channel ${channel}`,
    argument && `argument ${argument}`,
    travel && `travel ${travel.map(short).join(' to ')}`,
    mode,
  ];
  const target = [to, ends?.join(' to '), takeover && 'soft takeover', hold && `long press: ${hold}`];
  return [source, target].map((parts) => parts.filter(Boolean).join(', ')).join(' → ');
}

export function describeEvent({ control, value, channel, argument = 1, relative }: ControlEvent): string {
  const place = channel ? ` on channel ${channel}` : argument > 1 ? ` in argument ${argument}` : '';
  return `${spell(control)} ${relative ? 'by' : '='} ${short(value)}${place}`;
}
