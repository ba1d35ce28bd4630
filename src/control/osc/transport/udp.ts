import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { codeOf, Failure, messageOf } from '../../../base/errors.js';
import { lanAddresses } from '../../network.js';
import type { Client } from '../feedback/client.js';
import type { Hub } from '../hub.js';
import { LIMITS } from '../limits.js';
import { splitListener, type OscSettings } from '../settings.js';
import { UdpClients } from './udp-clients.js';

/** Room for a burst while the main thread is busy. The kernel may grant less. */
const RECEIVE_BUFFER_BYTES = 1 << 20;

function explain(error: unknown, port: number): Failure {
  const choose = 'choose another with --osc-port';
  if (codeOf(error) === 'EADDRINUSE') {
    return new Failure(`OSC port ${port} is taken. Another sallen may be running: stop it, or ${choose}.`);
  }
  return new Failure(`Cannot open OSC port ${port} (${messageOf(error)}): ${choose}, from 1024 up.`);
}

export async function bindUdp(port: number, address: string): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', recvBufferSize: RECEIVE_BUFFER_BYTES });
  try {
    await once(socket.bind(port, address), 'listening');
    return socket;
  } catch (error) {
    socket.close();
    throw explain(error, port);
  }
}

export class UdpServer {
  private readonly port: number;
  private readonly clients: UdpClients;
  private feedback: OscSettings['feedback'] = 'off';
  private configured = '';

  constructor(
    private readonly socket: Socket,
    private readonly hub: Hub,
  ) {
    this.port = socket.address().port;
    this.clients = new UdpClients(hub.feedback, (packet, host, port) => this.send(packet, host, port));
    socket.on('message', (packet, remote) => this.receive(packet, remote));
    socket.on('error', (error) => hub.complaints.once(`OSC over UDP: ${error.message}.`));
  }

  configure({ feedback, listeners }: OscSettings): void {
    const configured = JSON.stringify([feedback, listeners]);
    if (configured === this.configured) return;
    this.configured = configured;
    this.feedback = feedback;
    this.clients.clear();
    for (const { host, port } of listeners.map(splitListener)) {
      if (this.hub.admits(host) && !this.isSelf(host, port)) this.clients.pin(host, port);
    }
  }

  async close(): Promise<void> {
    this.clients.close();
    await once(this.socket.close(), 'close');
  }

  private receive(packet: Buffer, { address: host, port }: RemoteInfo): void {
    if (!this.hub.admits(host)) return;
    this.hub.receiver.receive(packet, {
      host,
      reply: (answer) => this.send(answer, host, port),
      enrol: () => this.clientAt(host, this.feedback === 'sender' ? port : this.feedback),
    });
  }

  private clientAt(host: string, port: number | 'off'): Client | undefined {
    return port === 'off' || this.isSelf(host, port) ? undefined : this.clients.hear(host, port);
  }

  /** Feedback to our own port would come back in as commands. */
  private isSelf(host: string, port: number): boolean {
    return port === this.port && (host.startsWith('127.') || lanAddresses().includes(host));
  }

  private send(packet: Uint8Array, host: string, port: number): boolean {
    // A datagram may carry no source port, and Node throws on sending to port 0.
    if (port === 0) return true;
    if (this.socket.getSendQueueSize() > LIMITS.unreadBytes) return false;
    // Without a callback a failure is silent, as it should be for a phone that has left the network.
    this.socket.send(packet, port, host);
    return true;
  }
}
