/** The settings that were found for each card. An input and an output on two cards count as a pair. */

import type { Choice } from './choose.js';
import type { Device } from './devices.js';
import type { Tuning } from './tuning.js';

export interface DevicePair {
  host: Device['host'];
  /** The devices' ids. `input` is empty for the demo. */
  input: string;
  output: string;
}

export type Remembered = DevicePair & Tuning;

export function pairOf({ input, output }: Choice): DevicePair {
  return { host: output.host, input: input?.id ?? '', output: output.id };
}

export function isSamePair(a: DevicePair, b: DevicePair): boolean {
  return a.host === b.host && a.input === b.input && a.output === b.output;
}

export function recall(remembered: Remembered[] | undefined, pair: DevicePair): Tuning | undefined {
  const entry = remembered?.find((each) => isSamePair(each, pair));
  return entry && { frames: entry.frames, periods: entry.periods, plug: entry.plug };
}
