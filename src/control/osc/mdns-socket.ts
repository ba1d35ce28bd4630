/** The socket that the mDNS library gets for one network. It hears and tells only those whom the policy allows. */

import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { EventEmitter, once } from 'node:events';
import { isInside, isLinkLocal, type HostAddress, type NetworkPolicy } from '../network.js';

const GROUPS = { IPv4: '224.0.0.251', IPv6: 'ff02::fb' };
const MDNS_PORT = 5353;
const MAX_ASKERS = 32;

/** It has as much of a dgram socket as the library uses. */
export class MdnsSocket extends EventEmitter {
  /** Where packets go, by address: the group, or else each allowed host that has spoken. */
  private readonly audience = new Map<string, number>();
  /** Every host of this network is allowed, so all may hear. */
  private readonly isOpen: boolean;

  private constructor(
    private readonly socket: Socket,
    private readonly own: HostAddress,
    private readonly policy: NetworkPolicy,
  ) {
    super();
    this.isOpen = policy.shareOf(own.cidr) === 'all';
    if (this.isOpen) this.audience.set(GROUPS[own.family], MDNS_PORT);
    socket.on('message', (packet, from) => this.receive(packet, from));
    socket.on('error', (error) => this.emit('error', error));
  }

  /**
   * Left to itself the library crashes if the port cannot be had, and sends by the default route only,
   * which a Pi that is its own hotspot lacks.
   */
  static async open(own: HostAddress, policy: NetworkPolicy): Promise<MdnsSocket> {
    const group = GROUPS[own.family];
    const isIpv4 = own.family === 'IPv4';
    const via = isIpv4 ? own.address : `::%${own.link}`;
    const socket = createSocket({ type: isIpv4 ? 'udp4' : 'udp6', reuseAddr: true });
    try {
      await once(socket.bind(MDNS_PORT, isIpv4 ? group : `${group}%${own.link}`), 'listening');
      socket.addMembership(group, via);
      socket.setMulticastInterface(via);
      socket.setMulticastTTL(255);
      socket.setTTL(255);
      return new MdnsSocket(socket, own, policy);
    } catch (error) {
      socket.close();
      throw error;
    }
  }

  /** The library's own destination is always the group, and is not used. */
  send(packet: Buffer, ...rest: [number, number, number, string, done: () => void]): void {
    const sends = [...this.audience].map(
      ([address, port]) => new Promise((resolve) => this.socket.send(packet, port, address, resolve)),
    );
    void Promise.allSettled(sends).then(() => rest[4]());
  }

  close(done: () => void): void {
    this.socket.close(done);
  }

  private receive(packet: Buffer, from: RemoteInfo): void {
    const { address, port } = from;
    const { own, audience, isOpen } = this;
    // Over IPv6 everyone asks from a link-local address, which does not say who they are on this network.
    const isNeighbour = own.family === 'IPv6' && isLinkLocal(address);
    const isAllowed = this.policy.allows(address) && (isNeighbour || isInside(address, own.cidr));
    if (!isAllowed && !(isOpen && isNeighbour)) return;
    if (!isOpen) {
      if (!audience.has(address) && audience.size >= MAX_ASKERS) audience.clear();
      audience.set(address, port);
    }
    this.emit('message', packet, from);
  }
}
