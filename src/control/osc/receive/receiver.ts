/** Takes packets from every transport, and decides whether and when their messages are dispatched. */

import type { Client, Send } from '../feedback/client.js';
import type { Complaints } from './complaints.js';
import type { Dispatcher, Source } from './dispatcher.js';
import { LIMITS } from '../limits.js';
import { decodePacket, type Message } from '../wire/packet.js';
import { isPattern } from '../wire/pattern.js';
import { Schedule, secondsUntil } from './schedule.js';
import { Throttle } from './throttle.js';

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
  private readonly schedule = new Schedule();

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly complaints: Complaints,
  ) {}

  /** Never throws, and keeps no reference to `packet`. */
  receive(packet: Buffer, sender: Sender): void {
    const { host, reply } = sender;
    try {
      const messages = decodePacket(packet);
      const later = new Set(messages.filter(({ timeTag }) => secondsUntil(timeTag) > 0));
      this.schedule.check([...later].map(({ timeTag }) => timeTag));
      const source = { host, reply, client: sender.enrol() };
      this.received += messages.length;
      for (const message of messages) {
        if (later.has(message)) this.schedule.add(message.timeTag, () => this.admit(message, source));
        else this.admit(message, source);
      }
    } catch (error) {
      this.complaints.refuse(`a packet from ${host}`, error);
    }
  }

  close(): void {
    this.schedule.close();
    this.throttle.close();
  }

  private admit({ address, args }: Message, source: Source): void {
    if (source.client?.echoes.isEcho(address, args)) return;
    const key = `${source.host} ${args.length} ${address}`;
    const cost = Math.max(args.length, isPattern(address) ? LIMITS.patternCost : 1);
    this.throttle.submit(key, cost, () => this.dispatcher.dispatch(address, args, source));
  }
}
