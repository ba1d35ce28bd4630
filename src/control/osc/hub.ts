import type { NetworkPolicy } from '../network.js';
import type { Pedal } from '../pedal/index.js';
import { Complaints } from './receive/complaints.js';
import { Dispatcher } from './receive/dispatcher.js';
import { Feedback } from './feedback/index.js';
import { OscRefusal } from './limits.js';
import { createMethods } from './space/methods.js';
import { Receiver } from './receive/receiver.js';
import { AddressSpace } from './space/index.js';

/** What UDP, TCP and OSCQuery's WebSockets share. It has no socket of its own. */
export class Hub {
  readonly complaints: Complaints;
  readonly space: AddressSpace;
  readonly feedback: Feedback;
  readonly dispatcher: Dispatcher;
  readonly receiver: Receiver;

  constructor(
    pedal: Pedal,
    private readonly policy: NetworkPolicy,
  ) {
    const methods = createMethods(pedal, (origin) => this.feedback.refresh(origin));
    this.complaints = new Complaints(pedal.log);
    this.space = new AddressSpace(methods, pedal.mapper);
    this.feedback = new Feedback(pedal, this.space);
    this.dispatcher = new Dispatcher(this.space, pedal.mapper, this.feedback, this.complaints);
    this.receiver = new Receiver(this.dispatcher, this.space, this.complaints);
  }

  admits(host: string): boolean {
    if (this.policy.allows(host)) return true;
    const remedy = this.policy.lan
      ? 'Add it to allow in [network]'
      : 'Start with --lan, or set lan = true in [network]';
    this.complaints.refuse(host, new OscRefusal(`it is outside the allowed addresses. ${remedy}`));
    return false;
  }

  close(): void {
    this.receiver.close();
    this.feedback.close();
    this.space.close();
  }
}
