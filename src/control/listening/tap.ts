/**
 * The last second or so of input and output, for the tuner, the spectrum and the trim measurement. The audio
 * thread only copies samples into a ring, and never waits: a reader stays well behind the part being overwritten.
 */

import { TAP_LANES } from '../../dsp/parameters/readings.js';

const CAPACITY_FRAMES = 1 << 16;
/** Leaves the writer a quarter of the ring, two of the longest periods, while a reader copies. */
export const MAX_READ_FRAMES = 0.75 * CAPACITY_FRAMES;
const FIRST_LANE = { input: 0, output: 2 } as const;

export type TapSide = keyof typeof FIRST_LANE;

/** It survives being posted to a Worker. */
export interface TapMemory {
  samples: Float32Array;
  /** How many frames have been written. It wraps. */
  written: Int32Array;
}

export function createTapMemory(): TapMemory {
  return {
    samples: new Float32Array(new SharedArrayBuffer(4 * TAP_LANES * CAPACITY_FRAMES)),
    written: new Int32Array(new SharedArrayBuffer(4)),
  };
}

export class TapReader {
  constructor(
    private readonly memory: TapMemory,
    readonly rate: number,
  ) {}

  /** A mark for `framesSince`. */
  get position(): number {
    return Atomics.load(this.memory.written, 0);
  }

  framesSince(position: number): number {
    return (this.position - position) >>> 0;
  }

  /** The latest frames of whichever channel is louder in them, less their DC. At most MAX_READ_FRAMES. */
  latest(side: TapSide, frames: number): Float64Array {
    const count = Math.min(Math.round(frames), MAX_READ_FRAMES);
    const start = this.position - count;
    const [left, right] = [0, 1].map((channel) => this.lane(FIRST_LANE[side] + channel, start, count));
    return powerOf(right) > powerOf(left) ? right : left;
  }

  private lane(lane: number, start: number, count: number): Float64Array {
    const { samples } = this.memory;
    const copy = new Float64Array(count);
    let sum = 0;
    for (let i = 0; i < count; i++)
      sum += copy[i] = samples[TAP_LANES * ((start + i) & (CAPACITY_FRAMES - 1)) + lane];
    for (let i = 0; i < count; i++) copy[i] -= sum / count;
    return copy;
  }
}

/** The mean square. */
export function powerOf(samples: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return sum / samples.length;
}
