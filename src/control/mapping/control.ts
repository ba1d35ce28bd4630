/** The controls that a mapping can listen to, and the one kind of event that MIDI and OSC both become. */

import { UsageError } from '../../base/errors.js';
import type { Origin } from '../pedal/store.js';
import { suggest } from '../../base/suggest.js';

export interface ControlEvent {
  /** "cc 74", "bend" and so on, or an OSC address. */
  control: string;
  /** As sent: 0 to 127, 0 to 16383, or any number from OSC. A note is 127 or 0. */
  value: number;
  origin: Origin;
  /** MIDI: the device's name, and the channel from 1 to 16. */
  device?: string;
  channel?: number;
  /** OSC: which of the message's arguments, counted from 1. */
  argument?: number;
  /** The value is a count of steps, as from NRPN's increment and decrement. */
  relative?: boolean;
  /** False keeps learn from taking it, as for a phone's motion sensor. */
  learnable?: boolean;
  /** When it was sent, on the clock of `performance.now()`, if that is known. */
  timeMs?: number;
}

export const MAX_7_BIT = 127;
const MAX_14_BIT = 16_383;

interface Kind {
  /** The highest value that it sends. */
  top: number;
  /** The lowest and highest number, if there is more than one such control. */
  numbers?: readonly [number, number];
}

const MIDI_KINDS = {
  cc: { top: MAX_7_BIT, numbers: [0, 127] },
  cc14: { top: MAX_14_BIT, numbers: [0, 31] },
  nrpn: { top: MAX_14_BIT, numbers: [0, MAX_14_BIT - 1] },
  note: { top: MAX_7_BIT, numbers: [0, 127] },
  program: { top: MAX_7_BIT, numbers: [1, 128] },
  bend: { top: MAX_14_BIT },
  aftertouch: { top: MAX_7_BIT },
  velocity: { top: MAX_7_BIT },
} satisfies Record<string, Kind>;

type MidiKind = keyof typeof MIDI_KINDS;

const MAX_ADDRESS_LENGTH = 256;

export function kindOf(control: string): MidiKind | 'osc' {
  return control.startsWith('/') ? 'osc' : (control.split(' ')[0] as MidiKind);
}

/** The 74 of "cc 74". */
export function numberOf(control: string): number {
  return Number(control.split(' ')[1]);
}

/** The upper end of a control's full travel, which starts at 0. */
export function topOf(control: string): number {
  const kind = kindOf(control);
  return kind === 'osc' ? 1 : MIDI_KINDS[kind].top;
}

export function isAddress(text: string): boolean {
  return text.length <= MAX_ADDRESS_LENGTH && /^\/[^\p{Cc}]*$/u.test(text);
}

/** Returns the spelling that events use: "CC#74" gives "cc 74". */
export function parseControl(given: string): string {
  const text = given.trim();
  if (isAddress(text)) return text;
  const words = text.toLowerCase().replace(/^pitch[ -]?bend/, 'bend');
  const [, word = '', digits] = /^(cc14(?=[ #:]+\d)|[a-z]+)[ #:]*(\d+)?$/.exec(words) ?? [];
  if (!Object.hasOwn(MIDI_KINDS, word)) {
    const hint = suggest(word, Object.keys(MIDI_KINDS));
    throw new UsageError(`${JSON.stringify(text)} is no control such as "cc 74" or "/1/fader5". ${hint}`);
  }
  const { numbers }: Kind = MIDI_KINDS[word as MidiKind];
  if (!numbers) {
    if (digits === undefined) return word;
    throw new UsageError(`"${word}" takes no number. To choose a channel, write channel = ${digits}.`);
  }
  const number = Number(digits);
  if (number >= numbers[0] && number <= numbers[1]) return `${word} ${number}`;
  throw new UsageError(`"${word}" needs a number from ${numbers.join(' to ')}, not ${JSON.stringify(text)}.`);
}

/** ALSA ends a port's name with numbers, such as " 20:0", that change when it is plugged in again. */
export function deviceName(port: string): string {
  return port.replace(/\s+\d+:\d+$/, '').trim();
}

export function originOf(device: string): Origin {
  return `midi:${device}`;
}

/** A device is chosen by any part of its name, in any letter case. */
export function isDevice(name: string, wanted: string): boolean {
  return name.toLowerCase().includes(wanted.toLowerCase());
}
