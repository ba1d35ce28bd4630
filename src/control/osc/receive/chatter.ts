/** What apps send unasked: keep-alives, TouchOSC's accelerometer, touches and page changes. */

import { toNumber } from '../wire/numbers.js';
import type { Argument } from '../wire/packet.js';

const MAX_REMEMBERED = 256;

export class Chatter {
  /** For each address that ends in /z: its last touch, or that it has shown itself to be an axis. */
  private readonly known = new Map<string, number | 'axis'>();

  /**
   * The arguments that mean something, oldest first: none for chatter. A touch is /z with 0 or 1. Any other value
   * makes the address a sensor's axis, and the value before it is then given too.
   */
  sift(address: string, args: Argument[]): Argument[][] {
    if (/^\/(ping|accxyz)$|\/(page|pager\d*)$/.test(address)) return [];
    if (args.length === 0 && /^\/\d+$|\/z$/.test(address)) return [];
    const before = this.known.get(address);
    if (!address.endsWith('/z') || before === 'axis') return [args];

    const value = toNumber(args[0]);
    const isTouch = value === 0 || value === 1;
    if (this.known.size >= MAX_REMEMBERED) this.known.clear();
    this.known.set(address, isTouch ? value : 'axis');
    if (isTouch) return [];
    return before === undefined ? [args] : [[before], args];
  }
}
