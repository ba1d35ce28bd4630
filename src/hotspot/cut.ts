/** Who loses their connection when a radio leaves its network. */

import { readFileSync } from 'node:fs';
import { isIP, SocketAddress } from 'node:net';
import { networkInterfaces } from 'node:os';
import { type Socket, tcpSockets } from './sockets.js';

export interface Cut {
  /** This very command came over the radio. */
  own: boolean;
  /** The hosts that are connected over it. */
  peers: string[];
}

/** One spelling for each address. */
function plain(written: string): string {
  const address = written.replace(/%.*|^::ffff:(?=\d+\.)/gi, '');
  return isIP(address) === 6 ? new SocketAddress({ address, family: 'ipv6' }).address : address;
}

/** The addresses at which SSH was reached. sudo and su drop SSH_CONNECTION, but their parents still have it. */
export function sshAddresses(pid = process.pid): string[] {
  const read = (file: string): string => {
    try {
      return readFileSync(`/proc/${pid}/${file}`, 'utf8');
    } catch {
      return '';
    }
  };
  const address = /(?:^|\0)SSH_CONNECTION=\S+ \d+ (\S+)/.exec(read('environ'))?.[1];
  const parent = Number(/^PPid:\s*(\d+)/m.exec(read('status'))?.[1] ?? 0);
  return [...(address ? [address] : []), ...(parent > 0 ? sshAddresses(parent) : [])];
}

/**
 * Any live connection counts, since a command in tmux, VNC or a browser's shell cannot tell which one is its own.
 * Undefined if nobody would notice.
 */
export function cutAmong(radioAddresses: string[], ssh: string[], sockets: Socket[]): Cut | undefined {
  const isRadio = (address: string): boolean => radioAddresses.map(plain).includes(plain(address));
  const live = sockets.filter(({ state, address }) => state === 'connected' && isRadio(address));
  const peers = [...new Set(live.map(({ peer }) => plain(peer)))];
  const own = ssh.some(isRadio);
  return own || peers.length > 0 ? { own, peers } : undefined;
}

export function cutOn(device: string): Cut | undefined {
  const addresses = (networkInterfaces()[device] ?? []).map(({ address }) => address);
  return cutAmong(addresses, sshAddresses(), tcpSockets());
}

export function describeCut(device: string, { own, peers }: Cut): string {
  return own
    ? `You are logged in over ${device}, and this cuts your connection.`
    : `This cuts the connections over ${device} with ${peers.join(', ')}. If one of them is yours, you lose it.`;
}
