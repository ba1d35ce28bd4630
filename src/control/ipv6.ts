/** The IPv6 side of a TCP port. */

import { once } from 'node:events';
import { createServer, type Server, type ServerOpts, type Socket } from 'node:net';
import { codeOf, messageOf } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { NetworkPolicy } from './network.js';

const POLL_MS = 1000;

export interface Ipv6Port {
  /** What is served, for the log. */
  name: string;
  port: number;
  policy: NetworkPolicy;
  log: Log;
  socketOptions: ServerOpts;
  accept(socket: Socket): void;
}

/** The host has no IPv6, or the address is not ready yet. */
export function lacksIpv6(error: unknown): boolean {
  return ['EAFNOSUPPORT', 'EPROTONOSUPPORT', 'EADDRNOTAVAIL'].includes(codeOf(error) ?? '');
}

/**
 * Listens on each address that the policy serves, as they come and go, and not on all at once. A phone tries
 * IPv6 first. It goes on to IPv4 if nothing listens there, but not if it is let in and then turned away.
 * A failure costs a warning and nothing more.
 */
export async function listenOnIpv6(given: Ipv6Port): Promise<{ close(): void }> {
  const { name, port, policy, log, socketOptions } = given;
  const servers = new Map<string, Server>();
  let hasWarned = false;

  const listen = async (host: string): Promise<void> => {
    const server = createServer(socketOptions, (socket) => given.accept(socket));
    servers.set(host, server);
    try {
      await once(server.listen({ port, host, ipv6Only: true }), 'listening');
      server.on('error', (error) => log.debug(`${name} over IPv6: ${error.message}`));
    } catch (error) {
      servers.delete(host);
      if (lacksIpv6(error) || hasWarned) return;
      hasWarned = true;
      log.warn(`${name} does not answer over IPv6 (${messageOf(error)}). Choose another port.`);
    }
  };
  const keep = (hosts: string[]): Promise<unknown> => {
    for (const [host, server] of servers) {
      if (hosts.includes(host)) continue;
      server.close();
      servers.delete(host);
    }
    return Promise.all(hosts.filter((host) => !servers.has(host)).map(listen));
  };

  await keep(policy.ipv6Addresses());
  const timer = policy.lan ? setInterval(() => void keep(policy.ipv6Addresses()), POLL_MS) : undefined;
  return {
    close() {
      clearInterval(timer);
      void keep([]);
    },
  };
}
