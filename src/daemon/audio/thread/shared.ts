/** The memory that the main thread and the audio Worker share. It survives being posted to a Worker. */

import { createTapMemory, type TapMemory } from '../../../control/listening/tap.js';
import { READING_COUNT } from '../../../dsp/parameters/readings.js';
import { SLOT_COUNT } from '../../../dsp/parameters/targets.js';

/** Written by the addon, in the order of `Counter` in native/exchange.h. The sums wrap. */
export const COUNTER = { xruns: 0, periodFrames: 1, frames: 2, busyUs: 3, worstUs: 4 } as const;
/** The main thread writes `held` and `stop`, which native/play.cc reads too. The Worker counts a `pulse` for each try. */
export const SIGNAL = { held: 0, stop: 1, pulse: 2 } as const;

export interface Shared {
  /** Three copies, one after the other. */
  targets: Float64Array;
  /** Which copy lies between the threads, and whether it is new. Then, which one is the reader's. */
  turns: Int32Array;
  counters: Int32Array;
  signals: Int32Array;
  /** The engine's, after the last period. */
  readings: Float32Array;
  tap: TapMemory;
}

export function createShared(): Shared {
  const words = (count: number): SharedArrayBuffer => new SharedArrayBuffer(4 * count);
  const turns = new Int32Array(words(2));
  turns.set([1, 2]);
  return {
    targets: new Float64Array(words(2 * 3 * SLOT_COUNT)),
    turns,
    counters: new Int32Array(words(Object.keys(COUNTER).length)),
    signals: new Int32Array(words(Object.keys(SIGNAL).length)),
    readings: new Float32Array(words(READING_COUNT)),
    tap: createTapMemory(),
  };
}

const INDEX = 3;
const FRESH = 4;

/**
 * The targets cross in a triple buffer, whose reader is in native/play.cc. Each side owns one copy and swaps it for the
 * middle one, so neither waits, the reader always gets the latest, and it never sees half of a change. Make only one.
 */
export class TargetWriter {
  private own = 0;

  constructor(private readonly shared: Shared) {}

  publish(targets: Float64Array): void {
    this.shared.targets.set(targets, this.own * SLOT_COUNT);
    this.own = Atomics.exchange(this.shared.turns, 0, this.own | FRESH) & INDEX;
  }
}
