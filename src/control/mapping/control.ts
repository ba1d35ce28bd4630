/** The controls that a mapping can listen to, and the one kind of event that every way in produces. */

import { UsageError } from '../../base/errors.js';
import { parseKeyName } from '../keys/names.js';
import type { Origin } from '../pedal/store.js';
import { suggest } from '../../base/suggest.js';

export type Control =
  | { readonly kind: 'cc' | 'cc14' | 'nrpn' | 'note' | 'program'; readonly number: number }
  | { readonly kind: 'bend' | 'aftertouch' | 'timbre' | 'velocity' }
  | { readonly kind: 'osc'; readonly address: string }
  /** A key of an input device, by the kernel's name in lower case and without "KEY_". */
  | { readonly kind: 'key'; readonly name: string };

export interface ControlEvent {
  control: Control;
  /** As sent: 0 to 127, 0 to 16383, or any number from OSC. A note is 127 or 0, and a key 1 or 0. */
  value: number;
  origin: Origin;
  /** MIDI and keys: the device's name. */
  device?: string;
  /** MIDI: from 1 to 16. */
  channel?: number;
  /** OSC: which of the message's arguments, counted from 1. */
  argument?: number;
  /** The value is a count of steps, as from NRPN's increment and decrement. */
  relative?: boolean;
  /** False keeps learn from taking it, as for a phone's motion sensor. */
  learnable?: boolean;
  /** The default map does not take it. */
  notByDefault?: boolean;
  /** When it was sent, on the clock of `performance.now()`, if that is known. */
  timeMs?: number;
}

export const MAX_7_BIT = 127;
const MAX_14_BIT = 16_383;

interface Kind {
  /** The way in by which it arrives. */
  way: 'midi' | 'osc' | 'keys';
  /** The upper end of its full travel, which starts at 0. */
  top: number;
  /** The lowest and highest number, if such controls are numbered. */
  numbers?: readonly [number, number];
  /** It is pressed, and has no position. */
  pressed?: boolean;
  /** It stays where the hand left it, so soft takeover makes sense. */
  staysPut?: boolean;
}

export const KINDS: Readonly<Record<Control['kind'], Kind>> = {
  cc: { way: 'midi', top: MAX_7_BIT, numbers: [0, 127], staysPut: true },
  cc14: { way: 'midi', top: MAX_14_BIT, numbers: [0, 31], staysPut: true },
  nrpn: { way: 'midi', top: MAX_14_BIT, numbers: [0, MAX_14_BIT - 1], staysPut: true },
  note: { way: 'midi', top: MAX_7_BIT, numbers: [0, 127], pressed: true },
  program: { way: 'midi', top: MAX_7_BIT, numbers: [1, 128], pressed: true },
  bend: { way: 'midi', top: MAX_14_BIT },
  aftertouch: { way: 'midi', top: MAX_7_BIT },
  timbre: { way: 'midi', top: MAX_7_BIT },
  velocity: { way: 'midi', top: MAX_7_BIT },
  osc: { way: 'osc', top: 1 },
  key: { way: 'keys', top: 1, pressed: true },
};

/** The first word of a control's spelling. An OSC control is spelled as its address. */
const WORDS = Object.keys(KINDS).filter((word) => word !== 'osc');
const MAX_ADDRESS_LENGTH = 256;

/** The text that the configuration, the state and JSON have in `from`. Equal controls have equal text. */
export function spell(control: Control): string {
  if (control.kind === 'osc') return control.address;
  if (control.kind === 'key') return `key ${control.name}`;
  return 'number' in control ? `${control.kind} ${control.number}` : control.kind;
}

export function isAddress(text: string): boolean {
  return text.length <= MAX_ADDRESS_LENGTH && /^\/[^\p{Cc}]*$/u.test(text);
}

function parseKey(words: string): Control {
  const name = /^key[ _:]+(?:key_)?([a-z0-9_]{1,32})$/.exec(words)?.[1];
  if (name !== undefined) return { kind: 'key', name: parseKeyName(name) };
  throw new UsageError(`"key" needs the name of one key, such as "key pagedown", not "${words}".`);
}

/** Reads any spelling that people use: "CC#74" is "cc 74". Throws a UsageError. */
export function parseControl(given: string): Control {
  const text = given.trim();
  if (isAddress(text)) return { kind: 'osc', address: text };
  const words = text.toLowerCase().replace(/^pitch[ -]?bend/, 'bend');
  if (/^key(?![a-z])/.test(words)) return parseKey(words);
  const [, word = '', digits] = /^(cc14(?=[ #:]+\d)|[a-z]+)[ #:]*(\d+)?$/.exec(words) ?? [];
  if (!WORDS.includes(word)) {
    const hint = suggest(word, WORDS);
    throw new UsageError(`${JSON.stringify(text)} is no control such as "cc 74" or "/1/fader5". ${hint}`);
  }
  const kind = word as Control['kind'];
  const { numbers } = KINDS[kind];
  if (!numbers) {
    if (digits === undefined) return { kind } as Control;
    throw new UsageError(`"${word}" takes no number. To choose a channel, write channel = ${digits}.`);
  }
  const number = Number(digits);
  if (number >= numbers[0] && number <= numbers[1]) return { kind, number } as Control;
  throw new UsageError(`"${word}" needs a number from ${numbers.join(' to ')}, not ${JSON.stringify(text)}.`);
}

/**
 * ALSA ends a port's name with numbers, such as " 20:0", that change when it is plugged in again. Each is a byte.
 * Longer ones belong to the name: the kernel calls a USB footswitch that has none "HID 0426:3011".
 */
export function deviceName(port: string): string {
  return port.replace(/\s+\d{1,3}:\d{1,3}$/, '').trim();
}

export function originOf(device: string): Origin {
  return `midi:${device}`;
}

/** A device is chosen by any part of its name, in any letter case. */
export function isDevice(name: string, wanted: string): boolean {
  return name.toLowerCase().includes(wanted.toLowerCase());
}
