/** The ALSA sequencer: whether it is there, easymidi on top of it, and who is connected to whom. */

import { closeSync, openSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Easymidi from 'easymidi';
import { codeOf, Failure, messageOf } from '../../base/errors.js';

const DEVICE = '/dev/snd/seq';
const CLIENTS = '/proc/asound/seq/clients';

/** The ports through which RtMidi connects to a device, in this process or in another. */
const RTMIDI_OWN_PORT = /^RtMidi (In|Out)put Client:RtMidi \1put \d+:\d+$/;

export type Library = typeof Easymidi;

/** Each port's name, and the addresses connected with it in either direction, by address such as "20:0". */
export type Wiring = ReadonlyMap<string, { name: string; peers: string[] }>;

/** Throws a Failure that names the remedy. Without a sequencer RtMidi would print four lines for each call. */
export function loadLibrary(): Library {
  try {
    closeSync(openSync(DEVICE, 'r+'));
  } catch (error) {
    const denied = ['EACCES', 'EPERM'].includes(codeOf(error) ?? '');
    throw new Failure(
      denied
        ? `this user may not open ${DEVICE}. Run \`sudo usermod -aG audio $USER\` and log in again.`
        : `this host has no ALSA sequencer (${DEVICE}). \`sudo modprobe snd-seq\` may start one.`,
    );
  }
  try {
    const library = createRequire(import.meta.url)('easymidi') as Library;
    if ('sendBytes' in library.Output.prototype) return library;
    throw new Error('It lacks patches/easymidi.patch, which `npm run build` applies.');
  } catch (error) {
    throw new Failure(`easymidi does not load. Install sallen again. (${messageOf(error).split('\n')[0]})`);
  }
}

/** Leaves out our own ends of connections, and the empty name of a port that went while it was listed. */
export function devicePorts(ports: readonly string[]): string[] {
  return ports.filter((port) => addressOf(port) !== '' && !RTMIDI_OWN_PORT.test(port));
}

export function addressOf(port: string): string {
  return /\d+:\d+$/.exec(port)?.[0] ?? '';
}

export function parseWiring(text: string): Wiring {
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
export function readWiring(): Wiring | undefined {
  try {
    return parseWiring(readFileSync(CLIENTS, 'utf8'));
  } catch {
    return undefined;
  }
}
