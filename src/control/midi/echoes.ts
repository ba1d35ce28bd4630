import type { Origin } from '../pedal/store.js';
import { STATUS } from './decoder.js';

/** How a control's messages are understood, which decides how long and how firmly an echo is expected. */
export type EchoManner = 'position' | 'steps' | 'presses';

/** A second press looks just like the echo of the lamp that the first one lit, so that wait is short. */
const WAIT_MS: Record<EchoManner, number> = { position: 1000, steps: 1000, presses: 200 };
const MAX_EXPECTED = 512;

interface Expected {
  readonly bytes: readonly number[];
  readonly to: Origin;
  readonly manner: EchoManner;
  readonly untilMs: number;
  /** The devices from which it is expected no longer. */
  readonly settled: Set<Origin>;
}

function sameControl(a: readonly number[], b: readonly number[]): boolean {
  return a[0] === b[0] && (a[0] >= STATUS.bend || a[1] === b[1]);
}

/** Recognises feedback that comes back, by a cable, a soft thru or a motor fader, through any input. */
export class Echoes {
  private expected: Expected[] = [];

  expect(to: Origin, bytes: readonly number[], manner: EchoManner, nowMs: number): void {
    this.expected.push({ bytes, to, manner, untilMs: nowMs + WAIT_MS[manner], settled: new Set() });
    if (this.expected.length > MAX_EXPECTED) this.expected.shift();
  }

  /** Call it once for every message that arrives. */
  isEcho(origin: Origin, bytes: readonly number[], timeMs: number): boolean {
    this.expected = this.expected.filter(({ untilMs }) => timeMs <= untilMs);
    const open = this.expected.filter((each) => sameControl(each.bytes, bytes) && !each.settled.has(origin));
    const echo = open.find((each) => each.bytes.every((byte, at) => byte === bytes[at]));
    // A hand is on the control now, and may well pass through the values that were sent. But an echo
    // that was taken for steps or a press would be answered, and come back again.
    const settled = echo ? [echo] : open.filter(({ to, manner }) => manner === 'position' || to !== origin);
    for (const each of settled) each.settled.add(origin);
    return echo !== undefined;
  }
}
