/** Decides who gets in: by address, by Host and Origin, and by how much they have asked for already. */

import type { IncomingMessage, ServerResponse } from 'node:http';
import { isIP, type Socket } from 'node:net';
import { hostname } from 'node:os';
import { TokenBucket } from '../../base/token-bucket.js';
import type { Log } from '../../base/log.js';
import type { NetworkPolicy } from '../network.js';
import type { Limits } from './limits.js';
import { Refusal } from './reply.js';

/** Endings that home routers give to their hosts, and that nobody can register. */
const PRIVATE_DOMAINS = ['', '.lan', '.home', '.home.arpa', '.internal', '.localdomain'];
const REMEMBERED_ADDRESSES = 1024;
const WARNING_INTERVAL_MS = 10_000;

/** A page elsewhere can point a name of its own at this host (DNS rebinding), but none of these. */
export function isOwnHost(header: string, lan: boolean): boolean {
  const [, ipv6, name] = /^(?:\[(.+)\]|([\w.-]+?)\.?)(?::\d+)?$/.exec(header.toLowerCase()) ?? [];
  if (!name) return isIP(ipv6 ?? '') === 6;
  if (isIP(name) || name === 'localhost') return true;
  const own = hostname().toLowerCase();
  return lan && (name.endsWith('.local') || PRIVATE_DOMAINS.some((domain) => name === own + domain));
}

export class Gate {
  private readonly connections = new Map<string, number>();
  private readonly buckets = new Map<string, TokenBucket>();
  private readonly unanswered = new WeakMap<Socket, number>();
  private warnedAtMs = -Infinity;

  constructor(
    private readonly policy: NetworkPolicy,
    private readonly limits: Limits,
    private readonly log: Log,
  ) {}

  /** Whether a new connection may stay. If so, it is counted until it closes. */
  admit(socket: Socket): boolean {
    const address = socket.remoteAddress;
    if (address === undefined) return false;
    const open = this.connections.get(address) ?? 0;
    if (!this.policy.allows(address)) {
      this.warn(address, 'It is outside the allowed ranges: see network.allow in the configuration.');
      return false;
    }
    if ([...this.connections.values()].reduce((sum, each) => sum + each, 0) >= this.limits.connections) {
      this.warn(address, `${this.limits.connections} connections are open already.`);
      return false;
    }
    if (open >= this.limits.connectionsPerAddress) {
      this.warn(address, `It has ${open} connections open already.`);
      return false;
    }
    this.connections.set(address, open + 1);
    socket.once('close', () => {
      const left = (this.connections.get(address) ?? 1) - 1;
      if (left > 0) this.connections.set(address, left);
      else this.connections.delete(address);
    });
    return true;
  }

  /** Whether a request may wait for its answer. Even a refusal costs memory until the sender reads it. */
  enqueue({ socket }: IncomingMessage, response: ServerResponse): boolean {
    const count = (change: number): number => {
      const waiting = (this.unanswered.get(socket) ?? 0) + change;
      this.unanswered.set(socket, waiting);
      return waiting;
    };
    response.once('finish', () => count(-1));
    if (count(1) <= this.limits.pipelinedRequests) return true;
    this.warn(socket.remoteAddress ?? '', 'It sends requests without waiting for the answers.');
    return false;
  }

  /** Returns what the request asks for, or throws a Refusal. */
  check(request: IncomingMessage): URL {
    const { host = '', origin } = request.headers;
    const address = request.socket.remoteAddress ?? '';
    const refuse = (status: number, reason: string): never => {
      this.warn(address, reason);
      throw new Refusal(status, reason);
    };
    if (!isOwnHost(host, this.policy.lan)) {
      refuse(403, 'The Host header does not name this machine. Use its IP address or localhost.');
    }
    if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
      refuse(403, 'A page from another origin may not use this pedal.');
    }
    if (!this.bucketOf(address).take()) {
      refuse(429, `More than ${this.limits.requestsPerSecond} requests a second. Slow down.`);
    }
    if (!request.url?.startsWith('/')) refuse(400, 'The path must begin with a slash.');
    return new URL(`http://localhost${request.url}`);
  }

  /** Logs at a bounded rate. `reason` must hold nothing that the sender wrote. */
  warn(address: string, reason: string): void {
    if (performance.now() - this.warnedAtMs < WARNING_INTERVAL_MS) return;
    this.warnedAtMs = performance.now();
    this.log.warn(`Refused HTTP from ${address}. ${reason}`);
  }

  private bucketOf(address: string): TokenBucket {
    const known = this.buckets.get(address);
    if (known) return known;
    if (this.buckets.size >= REMEMBERED_ADDRESSES) this.buckets.clear();
    const bucket = new TokenBucket(this.limits.requestsPerSecond);
    this.buckets.set(address, bucket);
    return bucket;
  }
}
