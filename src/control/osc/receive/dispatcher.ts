/** What one message does, once its time has come. */

import type { Mapper } from '../../mapping/mapper.js';
import { nearest } from '../../../base/suggest.js';
import { PARAMETERS } from '../../../dsp/parameters/table.js';
import { explainByName } from '../../pedal/values.js';
import { addressOf, originOf } from '../space/addresses.js';
import { MethodReading, type Client, type Send } from '../feedback/client.js';
import { Chatter } from './chatter.js';
import { quote, type Complaints } from './complaints.js';
import type { Feedback } from '../feedback/index.js';
import { handleEach } from '../space/mapped.js';
import type { Method } from '../space/method.js';
import type { Argument } from '../wire/packet.js';
import { compilePattern, isPattern } from '../wire/pattern.js';
import type { AddressSpace } from '../space/index.js';

export interface PacketSource {
  host: string;
  /** To the sender's own address and port. */
  reply: Send;
  /** Undefined if it gets no feedback. */
  client?: Client;
}

function describeMessage(address: string, args: Argument[]): string {
  const shown = args
    .slice(0, 2)
    .map((arg) => (typeof arg === 'number' ? Number(arg.toPrecision(5)) : quote(arg ?? '')));
  return args.length > 0 ? `${address} = ${shown.join(', ')}` : address;
}

export class Dispatcher {
  /** How many messages went to addresses that nothing has. */
  unknown = 0;
  private readonly chatter = new Chatter();

  constructor(
    private readonly space: AddressSpace,
    private readonly mapper: Mapper,
    private readonly feedback: Feedback,
    private readonly complaints: Complaints,
  ) {}

  /** Never throws. */
  dispatch(address: string, args: Argument[], source: PacketSource): void {
    const method = this.space.find(address);
    this.attempt(address, source, () => {
      if (!method && isPattern(address)) this.spread(address, args, source);
      else if (method && !method.button && args.length === 0) this.answer(method, source);
      else this.play(address, args, source, method);
    });
  }

  private play(address: string, args: Argument[], source: PacketSource, method?: Method): void {
    const meant = this.chatter.sift(address, args);
    if (meant.map((each) => this.offer(address, each, source, method)).includes(true)) return;
    if (method) this.write(method, args, source);
    else if (meant.length > 0) this.ignore(address, source);
  }

  private attempt(address: string, { host }: PacketSource, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.complaints.refuse(`${quote(address)} from ${host}`, error);
    }
  }

  /** A pattern is meant for the methods that can obey it: a bare one asks, and presses no button. */
  private spread(pattern: string, args: Argument[], source: PacketSource): void {
    const matches = compilePattern(pattern);
    const namesLeaf = !isPattern(pattern.slice(pattern.lastIndexOf('/')));
    const methods = this.space
      .all()
      .filter(({ address, isLeaf }) => (namesLeaf || !isLeaf) && matches(address));
    if (methods.length === 0) this.ignore(pattern, source);
    for (const method of methods) {
      if (args.length === 0) this.answer(method, source);
      else if (args.length >= method.slots.length) {
        this.attempt(method.address, source, () => this.write(method, args, source));
      }
    }
  }

  /** Returns whether learn took the message. An unknown address is shown to the mapper for its status. */
  private offer(address: string, args: Argument[], { host }: PacketSource, method?: Method): boolean {
    if (method && this.mapper.learning === null) return false;
    if (this.space.own.has(address)) return false;
    // No argument, or an impulse, is a press.
    return handleEach(this.mapper, args.every((arg) => arg === null) ? [1] : args, {
      control: { kind: 'osc', address },
      origin: originOf(host),
    });
  }

  private answer(method: Method, { reply }: PacketSource): void {
    const reading = new MethodReading(method);
    if (reading.values.length > 0) reply(reading.packet);
  }

  private write(method: Method, args: Argument[], { host, client }: PacketSource): void {
    // A label takes no value, and one that comes is only feedback sent back.
    if (!method.write) return;
    const effect = method.write(args, originOf(host));
    if (effect) this.mapper.report(originOf(host), describeMessage(method.address, args), effect);
    if (!client) return;
    client.markMoved(method);
    const twin = method.twin && this.space.own.get(method.twin);
    if (twin) client.markShown(twin);
    this.feedback.wake();
  }

  private ignore(address: string, { host }: PacketSource): void {
    this.unknown++;
    if (!this.complaints.isNew(address)) return;
    const near = nearest(address, [...this.space.own.keys()]);
    const named = PARAMETERS.find(
      ({ name, byNameOnly }) => byNameOnly && address === addressOf(name, 'norm'),
    );
    const guess = near
      ? `Did you mean ${near}?`
      : 'To use it, run sallen learn or map it in the configuration.';
    const remedy = named ? explainByName(named) : guess;
    this.complaints.once(`OSC: nothing is at ${quote(address)}, sent by ${host}. ${remedy}`, address);
  }
}
