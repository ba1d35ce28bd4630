import type { Unit } from '../../../dsp/parameters/table.js';
import type { Origin } from '../../pedal/store.js';
import { OscRefusal } from '../limits.js';
import { toNumber } from '../wire/numbers.js';
import type { Argument } from '../wire/packet.js';

/** One argument, as it is sent out and as OSCQuery describes it. Any numeric type is accepted in. */
export interface Slot {
  type: 'f' | 'i' | 's';
  range?: { min: number; max: number };
  choices?(): string[];
  unit?: Unit | 'note';
}

/** What OSC calls a method: one address, and what a message to it does. */
export interface Method {
  address: string;
  description: string;
  slots: Slot[];
  /** The present value, one item for each slot. Empty while there is none. */
  read?: () => Argument[];
  /** Says what it did, for the status. Throws an OscRefusal or a UsageError for arguments that it cannot use. */
  write?: (args: Argument[], origin: Origin) => string | undefined;
  /** A bare message presses it, rather than asks. Its value is a lamp, which a press does not set. */
  button?: boolean;
  /** The same control in another scale: whoever moves the one is not told of the other. */
  twin?: string;
  /** Told only to those who ask or LISTEN, and not in everyone's feedback. */
  onRequest?: boolean;
  /** It stands in for the method above it, so a wildcard in the last part of a pattern passes it by. */
  isLeaf?: boolean;
}

export const POSITION: Slot = { type: 'f', range: { min: 0, max: 1 } };

export function numberAt(args: Argument[], index: number): number {
  const value = toNumber(args[index]);
  if (value !== undefined) return value;
  throw new OscRefusal(`argument ${index + 1} must be a number`);
}

export function label(address: string, description: string, text: () => string): Method {
  return { address, description, slots: [{ type: 's' }], read: () => [text()] };
}

/** Anything presses a button but a number up to 0, which is its release. */
export function isPress([first]: Argument[]): boolean {
  const value = toNumber(first);
  return value === undefined || (value > 0 && Number.isFinite(value));
}

/** Acts on the press and not on the release, so that a button's 1 and then 0 fire once. */
export function button(address: string, description: string, press: (origin: Origin) => string): Method {
  const write = (args: Argument[], origin: Origin): string | undefined =>
    isPress(args) ? press(origin) : undefined;
  return { address, description, slots: [POSITION], button: true, write };
}
