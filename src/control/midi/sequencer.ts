/** The ALSA sequencer: whether it is there, easymidi on top of it, and who is connected to whom. */

import { closeSync, openSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Easymidi from 'easymidi';
import { codeOf, Failure, messageOf } from '../../base/errors.js';

const DEVICE = '/dev/snd/seq';
const CLIENTS = '/proc/asound/seq/clients';

/** The ports through which RtMidi connects to a device, in this process or in another. */
const RTMIDI_OWN_PORT = /^(RtMidi (In|Out)put Client|sallen \w+):RtMidi (In|Out)put \d+:\d+$/;
/** The kernel gives each sound card four client numbers, from 16. Programs have those from 128. */
const [FIRST_CARD_CLIENT, CLIENTS_PER_CARD, FIRST_PROGRAM_CLIENT] = [16, 4, 128];

export type MidiLibrary = typeof Easymidi;

/** Each port's name, and the addresses connected with it in either direction, by address such as "20:0". */
export type MidiWiring = ReadonlyMap<string, { name: string; peers: string[] }>;

/** Throws a Failure that names the remedy. Without a sequencer RtMidi would print four lines for each call. */
export function loadLibrary(): MidiLibrary {
  try {
    closeSync(openSync(DEVICE, 'r+'));
  } catch (error) {
    const denied = ['EACCES', 'EPERM'].includes(codeOf(error) ?? '');
    throw new Failure({ cause: denied ? 'midi-forbidden' : 'no-sequencer' });
  }
  try {
    const library = createRequire(import.meta.url)('easymidi') as MidiLibrary;
    if ('sendBytes' in library.Output.prototype) return library;
    throw new Error('It lacks patches/easymidi.patch, which `npm run build` applies.');
  } catch (error) {
    throw new Failure({ cause: 'midi-broken', detail: messageOf(error).split('\n')[0] });
  }
}

/** Leaves out our own ends of connections, and the empty name of a port that went while it was listed. */
export function devicePorts(ports: readonly string[]): string[] {
  return ports.filter((port) => addressOf(port) !== '' && !RTMIDI_OWN_PORT.test(port));
}

export function addressOf(port: string): string {
  return /\d+:\d+$/.exec(port)?.[0] ?? '';
}

/** The socket, such as "1-1.2" for the second of a hub in the first, if a USB device has this address. */
export function usbSocketOf(address: string, cards = '/sys/class/sound'): string | undefined {
  const client = parseInt(address);
  if (!(client >= FIRST_CARD_CLIENT && client < FIRST_PROGRAM_CLIENT)) return undefined;
  const card = Math.floor((client - FIRST_CARD_CLIENT) / CLIENTS_PER_CARD);
  try {
    const path = realpathSync(`${cards}/card${card}`);
    return /\/usb\d+\/(?:.*\/)?(\d+-[\d.]+)\//.exec(path)?.[1];
  } catch {
    return undefined;
  }
}

export function parseWiring(text: string): MidiWiring {
  const wiring = new Map<string, { name: string; peers: string[] }>();
  let client = '';
  let peers: string[] = [];
  for (const line of text.split('\n')) {
    client = /^Client +(\d+) :/.exec(line)?.[1] ?? client;
    const port = /^ +Port +(\d+) : "(.*)"/.exec(line);
    if (port) wiring.set(`${client}:${port[1]}`, { name: port[2], peers: (peers = []) });
    if (/^ +Connect(ing To|ed From):/.test(line)) peers.push(...(line.match(/\d+:\d+/g) ?? []));
  }
  return wiring;
}

/** Undefined where /proc is hidden. */
export function readWiring(): MidiWiring | undefined {
  try {
    return parseWiring(readFileSync(CLIENTS, 'utf8'));
  } catch {
    return undefined;
  }
}
