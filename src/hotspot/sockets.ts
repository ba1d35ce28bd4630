/** The kernel's table of TCP sockets, which every user may read. */

import { existsSync, readFileSync } from 'node:fs';
import { endianness } from 'node:os';

const STATES: Record<string, Socket['state'] | undefined> = { '01': 'connected', '0A': 'listening' };
const EVERY_ADDRESS = /^[0.:]+$/;

export interface Socket {
  state: 'connected' | 'listening';
  /** This host's end. An IPv6 address is written in full. */
  address: string;
  port: number;
  peer: string;
}

/** The kernel prints an address as 32-bit words in the host's byte order. */
function addressOf(hex: string): string {
  const bytes = Buffer.from(hex, 'hex');
  if (endianness() === 'LE') bytes.swap32();
  const written = bytes.toString('hex');
  if (bytes.length === 4 || /^0{20}ffff/.test(written)) return bytes.subarray(-4).join('.');
  return written.replace(/(.{4})(?!$)/g, '$1:');
}

export function tcpSockets(): Socket[] {
  const tables = ['/proc/net/tcp', '/proc/net/tcp6'].filter(existsSync);
  const rows = tables.flatMap((table) => [
    ...readFileSync(table, 'utf8').matchAll(/^ *\d+: (\w+):(\w+) (\w+):\w+ (\w+)/gm),
  ]);
  return rows.flatMap(([, address, port, peer, code]) => {
    const state = STATES[code];
    return state
      ? { state, address: addressOf(address), port: parseInt(port, 16), peer: addressOf(peer) }
      : [];
  });
}

/** Whether a program listens on that port of every address. */
export function isOpenOn(wanted: number, sockets: Socket[]): boolean {
  return sockets.some(
    ({ state, port, address }) => state === 'listening' && port === wanted && EVERY_ADDRESS.test(address),
  );
}
