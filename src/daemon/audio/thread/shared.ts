/** The memory that the main thread and the audio Worker share. It survives being posted to a Worker. */

import { READING } from '../../../dsp/analysis/readings.js';
import { createTapMemory, type TapMemory } from '../../../dsp/analysis/tap.js';
import { SLOT_COUNT } from '../../../dsp/parameters/targets.js';
import { MAX_INPUTS } from '../settings.js';

/** Written by the addon, in the order of `Counter` in native/exchange.h. The sums wrap. */
export const COUNTER = { xruns: 0, periodFrames: 1, frames: 2, busyUs: 3, worstUs: 4 } as const;
/** The main thread writes `held` and `stop`. The Worker counts the others, and `pulse` each time it tries. */
export const SIGNAL = {
  held: 0,
  stop: 1,
  pulse: 2,
  inputClips: 3,
  outputClips: 4,
  /** What the InputRouter has found. */
  aloneInput: 5,
  routesAlone: 6,
} as const;

export interface Shared {
  targets: Float64Array[];
  /** Which of the three copies of the targets lies between the threads, and whether it is new. */
  middle: Int32Array;
  counters: Int32Array;
  signals: Int32Array;
  inputPeaks: Float32Array;
  outputPeaks: Float32Array;
  readings: Float32Array;
  tap: TapMemory;
}

export function createShared(): Shared {
  const words = (count: number): SharedArrayBuffer => new SharedArrayBuffer(4 * count);
  return {
    targets: [0, 1, 2].map(() => new Float64Array(words(2 * SLOT_COUNT))),
    middle: new Int32Array(words(1)).fill(1),
    counters: new Int32Array(words(Object.keys(COUNTER).length)),
    signals: new Int32Array(words(Object.keys(SIGNAL).length)),
    inputPeaks: new Float32Array(words(MAX_INPUTS)),
    outputPeaks: new Float32Array(words(2)),
    readings: new Float32Array(words(Object.keys(READING).length)),
    tap: createTapMemory(),
  };
}

const INDEX = 3;
const FRESH = 4;

/**
 * The targets cross in a triple buffer. Each side owns one copy and swaps it for the middle one, so neither
 * waits, the reader always gets the latest, and it never sees half of a change. Make one of each class.
 */
export class TargetWriter {
  private own = 0;

  constructor(private readonly shared: Shared) {}

  publish(targets: Float64Array): void {
    this.shared.targets[this.own].set(targets);
    this.own = Atomics.exchange(this.shared.middle, 0, this.own | FRESH) & INDEX;
  }
}

export class TargetReader {
  private own = 2;

  constructor(private readonly shared: Shared) {}

  /** The reader's own copy, as of the last `poll`. */
  get targets(): Float64Array {
    return this.shared.targets[this.own];
  }

  /** Returns whether there were new targets. */
  poll(): boolean {
    const { middle } = this.shared;
    if ((Atomics.load(middle, 0) & FRESH) === 0) return false;
    this.own = Atomics.exchange(middle, 0, this.own) & INDEX;
    return true;
  }
}
