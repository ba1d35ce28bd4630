import type { Origin } from '../../pedal/store.js';
import { EchoGuard } from './echo.js';
import type { Method } from '../space/method.js';
import { encodeMessage, type Argument } from '../wire/packet.js';

/** A receiver's socket drops what comes beyond about 250 datagrams at once, so the whole state goes in parts. */
const MAX_BURST = 96;

/** Returns false if the packet was not sent because the other side is not keeping up. */
export type Send = (packet: Uint8Array) => boolean;

/** A method's value at one moment. It is encoded at most once, however many are told. */
export class MethodReading {
  readonly values: Argument[];
  private encoded?: Uint8Array;

  constructor(readonly method: Method) {
    this.values = method.read?.() ?? [];
  }

  get packet(): Uint8Array {
    const { address, slots } = this.method;
    return (this.encoded ??= encodeMessage(address, slots.map(({ type }) => type).join(''), this.values));
  }
}

/** One receiver of feedback, and what its controls show as far as we know. */
export class Client {
  readonly echoes = new EchoGuard();
  /** Set for an OSCQuery client, which gets the addresses that it has asked for and no others. */
  listening?: Set<string>;
  private readonly shown = new Map<string, Argument[]>();
  private hasMoved = false;
  /** Where the last update had to stop. The rest goes first, so that busy controls cannot hold it up. */
  private resumeAt = 0;

  /** `name` says where its feedback goes, such as "udp 192.168.1.20:9000". */
  constructor(
    readonly name: string,
    readonly origin: Origin,
    private readonly send: Send,
  ) {}

  /** Takes the client to show this method's present value already. */
  markShown(method: Method): void {
    this.shown.set(method.address, method.read?.() ?? []);
  }

  /** The client has just used this control, so only a button needs telling: it goes dark on release. */
  markMoved(method: Method): void {
    this.hasMoved = true;
    if (method.button) this.shown.set(method.address, []);
    else this.markShown(method);
  }

  forget(): void {
    this.shown.clear();
    this.resumeAt = 0;
  }

  /** Sends what differs from what the client shows. Returns false if some of it has to wait. */
  update(readings: MethodReading[]): boolean {
    let room = MAX_BURST;
    const from = this.resumeAt;
    for (const reading of readings.slice(from)) {
      const { values } = reading;
      const { address } = reading.method;
      const shown = this.shown.get(address);
      if (values.every((value, index) => value === shown?.[index])) continue;
      if (room-- === 0 || !this.send(reading.packet)) {
        this.resumeAt = readings.indexOf(reading);
        return false;
      }
      this.shown.set(address, values);
      this.echoes.noteSent(address, values, this.hasMoved && shown !== undefined);
    }
    this.resumeAt = 0;
    if (from > 0) return false;
    this.hasMoved = false;
    return true;
  }
}
