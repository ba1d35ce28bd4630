import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { codeOf, Failure, messageOf } from '../../../base/errors.js';
import type { Log } from '../../../base/log.js';
import { lacksIpv6 } from '../../ipv6.js';
import { isThisHost, type NetworkPolicy } from '../../network.js';
import type { Client } from '../feedback/client.js';
import type { Hub } from '../hub.js';
import { LIMITS } from '../limits.js';
import { splitListener, type OscSettings } from '../settings.js';
import { UdpClients } from './udp-clients.js';

/** Room for a burst while the main thread is busy. The kernel may grant less. */
const RECEIVE_BUFFER_BYTES = 4 << 20;

function explain(error: unknown, port: number): Failure {
  const choose = 'choose another with --osc-port';
  if (codeOf(error) === 'EADDRINUSE') {
    return new Failure(`OSC port ${port} is taken. Another sallen may be running: stop it, or ${choose}.`);
  }
  return new Failure(`Cannot open OSC port ${port} (${messageOf(error)}): ${choose}, from 1024 up.`);
}

async function bind(type: 'udp4' | 'udp6', port: number, address: string): Promise<Socket> {
  const socket = createSocket({ type, ipv6Only: type === 'udp6', recvBufferSize: RECEIVE_BUFFER_BYTES });
  try {
    await once(socket.bind(port, address), 'listening');
    return socket;
  } catch (error) {
    socket.close();
    throw error;
  }
}

/** One for IPv4, and one for IPv6 on the same port if the host has that. */
export type UdpSockets = [ipv4: Socket] | [ipv4: Socket, ipv6: Socket];

export async function bindUdp(port: number, policy: NetworkPolicy, log: Log): Promise<UdpSockets> {
  const ipv4 = await bind('udp4', port, policy.bindAddress).catch((error: unknown) => {
    throw explain(error, port);
  });
  try {
    return [ipv4, await bind('udp6', ipv4.address().port, policy.lan ? '::' : '::1')];
  } catch (error) {
    if (port === 0 && codeOf(error) === 'EADDRINUSE')
      return bindUdp(port, policy, log).finally(() => ipv4.close());
    if (!lacksIpv6(error))
      log.warn(`OSC does not answer over IPv6 (${messageOf(error)}). Choose another port.`);
    return [ipv4];
  }
}

export class UdpServer {
  readonly port: number;
  private readonly clients: UdpClients;
  private feedback: OscSettings['feedback'] = 'off';
  private configured = '';

  constructor(
    private readonly sockets: UdpSockets,
    private readonly hub: Hub,
  ) {
    this.port = sockets[0].address().port;
    this.clients = new UdpClients(hub.feedback, (packet, host, port) => this.send(packet, host, port));
    for (const socket of sockets) {
      socket.on('message', (packet, remote) => this.receive(packet, remote));
      socket.on('error', (error) => hub.complaints.once(`OSC over UDP: ${error.message}.`));
    }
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
    await Promise.all(this.sockets.map((socket) => once(socket.close(), 'close')));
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
    return port === this.port && isThisHost(host);
  }

  private send(packet: Uint8Array, host: string, port: number): boolean {
    const socket = this.sockets.at(host.includes(':') ? 1 : 0);
    // A datagram may carry no source port, and Node throws on sending to port 0.
    if (port === 0 || !socket) return true;
    if (socket.getSendQueueSize() > LIMITS.unreadBytes) return false;
    // Without a callback a failure is silent, as it should be for a phone that has left the network.
    socket.send(packet, port, host);
    return true;
  }
}
