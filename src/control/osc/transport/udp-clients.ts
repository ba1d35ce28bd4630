/** Who gets feedback over UDP, which has no connection whose end would tell that a client has gone. */

import { endpoint } from '../../network.js';
import { originOf } from '../space/addresses.js';
import { Client } from '../feedback/client.js';
import type { Feedback } from '../feedback/index.js';
import { LIMITS } from '../limits.js';

const IDLE_MS = LIMITS.clientIdleMinutes * 60_000;
/** A client that has spoken this recently keeps its place in a full list. */
const ACTIVE_MS = 10_000;
const SWEEP_MS = 60_000;

export class UdpClients {
  /** Fixed listeners were heard at Infinity. */
  private readonly entries = new Map<string, { client: Client; heardMs: number }>();
  private readonly sweeper = setInterval(() => this.expire(), SWEEP_MS);

  constructor(
    private readonly feedback: Feedback,
    private readonly send: (packet: Uint8Array, host: string, port: number) => boolean,
  ) {}

  /** Adds a client that never expires and does not count toward the limit. */
  pin(host: string, port: number): void {
    if (!this.entries.has(nameOf(host, port))) this.add(host, port, Infinity);
  }

  /** The client whose feedback goes to this host and port, unless it is new and the list is full. */
  hear(host: string, port: number): Client | undefined {
    const nowMs = performance.now();
    const known = this.entries.get(nameOf(host, port));
    if (known) {
      known.heardMs = Math.max(known.heardMs, nowMs);
      return known.client;
    }
    const heard = [...this.entries.values()].filter(({ heardMs }) => heardMs < Infinity);
    if (heard.length >= LIMITS.clients) {
      const quietest = heard.reduce((a, b) => (b.heardMs < a.heardMs ? b : a));
      if (nowMs - quietest.heardMs < ACTIVE_MS) return undefined;
      this.remove(quietest.client);
    }
    return this.add(host, port, nowMs);
  }

  clear(): void {
    for (const { client } of this.entries.values()) this.remove(client);
  }

  close(): void {
    clearInterval(this.sweeper);
    this.clear();
  }

  private add(host: string, port: number, heardMs: number): Client {
    const client = new Client(nameOf(host, port), originOf(host), (packet) => this.send(packet, host, port));
    this.entries.set(client.name, { client, heardMs });
    this.feedback.add(client);
    return client;
  }

  private remove(client: Client): void {
    this.entries.delete(client.name);
    this.feedback.clients.delete(client);
  }

  private expire(): void {
    for (const { client, heardMs } of this.entries.values()) {
      if (performance.now() - heardMs >= IDLE_MS) this.remove(client);
    }
  }
}

function nameOf(host: string, port: number): string {
  return `udp ${endpoint(host, port)}`;
}
