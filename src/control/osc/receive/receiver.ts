/** Takes packets from every transport, and decides whether and when their messages are dispatched. */

import type { Client, Send } from '../feedback/client.js';
import { Clocks } from './clocks.js';
import type { Complaints } from './complaints.js';
import type { Dispatcher, PacketSource } from './dispatcher.js';
import { LIMITS } from '../limits.js';
import type { AddressSpace } from '../space/index.js';
import { isPress } from '../space/method.js';
import { decodePacket, type Message } from '../wire/packet.js';
import { isPattern } from '../wire/pattern.js';
import { Schedule, secondsUntil } from './schedule.js';
import { Throttle, type BacklogKind } from './throttle.js';

export interface Sender {
  host: string;
  reply: Send;
  /** Called for a valid packet only, so that noise on the port earns no feedback. */
  enrol(): Client | undefined;
}

export class Receiver {
  /** How many messages came in valid packets. */
  received = 0;
  readonly throttle = new Throttle();
  readonly clocks: Clocks;
  private readonly schedule = new Schedule();

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly space: AddressSpace,
    private readonly complaints: Complaints,
  ) {
    this.clocks = new Clocks(complaints);
  }

  /** Never throws, and keeps no reference to `packet`. */
  receive(packet: Buffer, sender: Sender): void {
    const { host, reply } = sender;
    try {
      const messages = decodePacket(packet, (why) => this.complaints.refuse(`a message from ${host}`, why));
      const later = this.later(messages, host);
      const source = { host, reply, client: sender.enrol() };
      this.received += messages.length;
      for (const message of messages) {
        if (later.has(message)) this.schedule.add(message.timeTag, host, () => this.admit(message, source));
        else this.admit(message, source);
      }
    } catch (error) {
      this.complaints.refuse(`a packet from ${host}`, error);
    }
  }

  obeyTimeTags(obeys: boolean): void {
    this.clocks.obeysTags = obeys;
    this.hurry();
  }

  /** Ignores the time tags of the hosts that are ahead at present, and returns those. */
  ignoreFastClocks(): string[] {
    const hosts = this.clocks.ignoreAhead();
    this.hurry();
    return hosts;
  }

  close(): void {
    this.schedule.close();
    this.throttle.close();
  }

  /** What still waited would otherwise land on top of newer values. */
  private hurry(): void {
    this.schedule.hurry((host) => !this.clocks.obeys(host));
  }

  /** The messages that must wait for their time. Throws an OscRefusal if they cannot. */
  private later(messages: readonly Message[], host: string): Set<Message> {
    const tagged = this.clocks.obeys(host) ? messages.filter(({ timeTag }) => timeTag >= 1) : [];
    if (tagged.length === 0) return new Set();
    // One reading of the clock, so that a bundle cannot fall due between two of its messages.
    const nowMs = Date.now();
    const later = tagged.filter(({ timeTag }) => secondsUntil(timeTag, nowMs) > 0);
    this.clocks.hear(host, secondsUntil(Math.min(...tagged.map(({ timeTag }) => timeTag)), nowMs));
    this.schedule.check(later.map(({ timeTag }) => timeTag));
    this.clocks.complain(host);
    return new Set(later);
  }

  private admit({ address, args }: Message, source: PacketSource): void {
    if (source.client?.echoes.isEcho(address, args)) return;
    const method = this.space.find(address);
    const kind: BacklogKind = method ? 'control' : isPattern(address) ? 'pattern' : 'other';
    // A button's release must not take the place of its press.
    const shape = method?.button ? isPress(args) : args.length;
    const cost = Math.max(args.length, kind === 'pattern' ? LIMITS.patternCost : 1);
    this.throttle.submit(`${source.host} ${shape} ${address}`, kind, cost, () =>
      this.dispatcher.dispatch(address, args, source),
    );
  }
}
