/** The tuner and the tracked note over OSC. All are read-only. */

import { addressOf } from '../osc/space/addresses.js';
import { label, POSITION, type Method, type Slot } from '../osc/space/method.js';
import type { Pedal } from '../pedal/index.js';
import { signed } from './note-names.js';
import { trackedPitch } from './status.js';

const HERTZ: Slot = { type: 'f', unit: 'Hz' };
const CENTS: Slot = { type: 'f', range: { min: -50, max: 50 } };

function gauge(address: string, description: string, slot: Slot, value: () => number): Method {
  return { address, description, slots: [slot], read: () => [value()] };
}

export function tunerMethods(pedal: Pedal): Method[] {
  const { tuner } = pedal;
  const at = (part: string): string => addressOf('tuner', part);
  const cents = (): number => tuner.reading?.cents ?? 0;
  const display = ({ reading } = tuner): string =>
    reading ? `${reading.name} ${signed(reading.cents)}` : '';
  const pitchHz = (): number => trackedPitch(pedal)?.hz ?? 0;
  return [
    label(at('note'), "The tuner's note, such as F#2. Empty without one", () => tuner.reading?.name ?? ''),
    label(at('display'), "The tuner's note and cents as a label", display),
    gauge(at('cents'), 'How sharp the note is, in cents', CENTS, cents),
    gauge(at('needle'), 'The cents from 0 to 1, where 0.5 is in tune', POSITION, () => 0.5 + cents() / 100),
    gauge(at('hz'), "The tuner's frequency. 0 without a note", HERTZ, () => tuner.reading?.hz ?? 0),
    { ...gauge(addressOf('pitch'), 'The tracked note. 0 without one', HERTZ, pitchHz), onRequest: true },
  ];
}
