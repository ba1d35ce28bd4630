/** Hands one device's keys to the mapper, and sees to it that no key but a mapped one leaves a trace. */

import type { ControlEvent } from '../mapping/control.js';
import type { Mapper } from '../mapping/mapper.js';
import type { Origin } from '../pedal/store.js';
import type { KeyEvent } from './events.js';
import { keyName } from './names.js';

const MODIFIER = /^(left|right)(ctrl|shift|alt|meta)$/;

export class Footswitch {
  /** The keys whose press learn has heard. */
  private readonly heard = new Set<string>();
  /** Presses of Ctrl and its like, which learn hears only if no other key follows: Ctrl+A is learned as A. */
  private readonly withheld = new Map<string, ControlEvent>();

  constructor(
    private readonly mapper: Mapper,
    readonly origin: Origin,
    private readonly device: string,
    private readonly usbSocket?: string,
  ) {
    mapper.plug(origin, device, usbSocket);
  }

  play({ code, isDown, timeMs }: KeyEvent): void {
    const { mapper, origin, device } = this;
    const name = keyName(code);
    const event: ControlEvent = {
      control: { kind: 'key', name },
      value: Number(isDown),
      origin,
      device,
      timeMs,
    };
    if (mapper.learning !== null) return this.teach(name, event);
    this.heard.clear();
    this.withheld.clear();
    if (mapper.sourceFor(event)) mapper.handle(event);
  }

  /** Ends the presses that are under way, without their jobs. */
  letGo(): void {
    this.unplug();
    this.mapper.plug(this.origin, this.device, this.usbSocket);
  }

  unplug(): void {
    this.mapper.unplug(this.origin);
  }

  private teach(name: string, event: ControlEvent): void {
    const { heard, withheld } = this;
    if (event.value === 0) {
      const press = withheld.get(name);
      if (press) this.tell(press);
      // A lone release is no gesture. It may be of the Enter key that started learn.
      if (withheld.delete(name) || heard.delete(name)) this.tell(event);
    } else if (MODIFIER.test(name)) {
      withheld.set(name, event);
    } else {
      withheld.clear();
      heard.add(name);
      this.tell(event);
    }
  }

  private tell(event: ControlEvent): void {
    const { mapper } = this;
    mapper.handle(event);
    if (!mapper.sourceFor(event)) mapper.report(this.origin, 'a key', 'heard while learning');
  }
}
