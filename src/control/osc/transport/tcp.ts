import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import type { Log } from '../../../base/log.js';
import { listenOnIpv6 } from '../../ipv6.js';
import { endpoint, type NetworkPolicy } from '../../network.js';
import { originOf } from '../space/addresses.js';
import { Client } from '../feedback/client.js';
import { detectFraming, type Framing } from '../wire/framing.js';
import type { Hub } from '../hub.js';
import { LIMITS, OscRefusal } from '../limits.js';
import type { Sender } from '../receive/receiver.js';
import type { OscSettings } from '../settings.js';

/** Finds a phone that left without closing, so that it gives up its place. */
const KEEP_ALIVE_MS = 30_000;
const SOCKET_OPTIONS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS };

export class TcpServer {
  private givesFeedback = true;
  private readonly connections = new Map<Socket, Client>();
  private readonly server = createServer(SOCKET_OPTIONS, (socket) => this.accept(socket));
  private ipv6?: { close(): void };

  constructor(private readonly hub: Hub) {}

  async listen(port: number, policy: NetworkPolicy, log: Log): Promise<void> {
    await once(this.server.listen(port, policy.bindAddress), 'listening');
    this.server.on('error', (error) => this.hub.complaints.once(`OSC over TCP: ${error.message}.`));
    const accept = (socket: Socket): void => this.accept(socket);
    this.ipv6 = await listenOnIpv6({
      name: 'OSC by TCP',
      port,
      policy,
      log,
      socketOptions: SOCKET_OPTIONS,
      accept,
    });
  }

  /** A connection gets feedback once it has sent something, unless feedback is off. */
  configure({ feedback }: OscSettings): void {
    this.givesFeedback = feedback !== 'off';
    if (this.givesFeedback) return;
    for (const client of this.connections.values()) this.hub.feedback.clients.delete(client);
  }

  close(): void {
    this.server.close();
    this.ipv6?.close();
    for (const socket of this.connections.keys()) socket.destroy();
  }

  private accept(socket: Socket): void {
    const host = socket.remoteAddress;
    // A reset by the other side is an ordinary end, and 'close' follows it.
    socket.on('error', () => undefined);
    if (host === undefined || !this.hub.admits(host)) {
      socket.destroy();
    } else if (this.connections.size === LIMITS.connections) {
      this.drop(socket, host, new OscRefusal(`${LIMITS.connections} are open already`));
    } else {
      this.serve(socket, host);
    }
  }

  private serve(socket: Socket, host: string): void {
    let framing: Framing | undefined;
    const send = (packet: Uint8Array): boolean => {
      if (!framing || !socket.writable || socket.writableLength > LIMITS.unreadBytes) return false;
      socket.write(framing.frame(packet));
      return true;
    };
    const client = new Client(`tcp ${endpoint(host, socket.remotePort)}`, originOf(host), send);
    const { feedback, receiver } = this.hub;
    const enrol = (): Client | undefined => {
      if (!this.givesFeedback) return undefined;
      feedback.add(client);
      return client;
    };
    const sender: Sender = { host, reply: send, enrol };

    this.connections.set(socket, client);
    socket.on('close', () => {
      this.connections.delete(socket);
      feedback.clients.delete(client);
    });
    socket.on('data', (chunk: Buffer) => {
      try {
        framing ??= detectFraming(chunk[0]);
        for (const packet of framing.read(chunk)) receiver.receive(packet, sender);
      } catch (error) {
        return this.drop(socket, host, error);
      }
      // One chunk in each turn of the event loop, so that a flood leaves room for MIDI.
      socket.pause();
      setImmediate(() => socket.resume());
    });
  }

  private drop(socket: Socket, host: string, error: unknown): void {
    this.hub.complaints.refuse(`a connection from ${host}`, error);
    socket.destroy();
  }
}
