/**
 * The last second or so of input and output, for the tuner, the spectrum and the trim measurement. The audio
 * thread only copies samples into a ring, and never waits: a reader stays well behind the part being overwritten.
 */

const CAPACITY_FRAMES = 1 << 16;
/** Leaves the writer a quarter of the ring, two of the longest periods, while a reader copies. */
export const MAX_READ_FRAMES = 0.75 * CAPACITY_FRAMES;
/** Left and right of the input, then of the output. */
const LANES = 4;
const FIRST_LANE = { input: 0, output: 2 } as const;
const COUNT_MASK = 0x3fffffff;

export type Side = keyof typeof FIRST_LANE;

/** It survives being posted to a Worker. */
export interface TapMemory {
  samples: Float32Array;
  /** How many frames have been written. It wraps. */
  written: Int32Array;
}

export function createTapMemory(): TapMemory {
  return {
    samples: new Float32Array(new SharedArrayBuffer(4 * LANES * CAPACITY_FRAMES)),
    written: new Int32Array(new SharedArrayBuffer(4)),
  };
}

/** Audio thread. */
export class TapWriter {
  private readonly samples: Float32Array;
  private readonly written: Int32Array;

  constructor(memory: TapMemory) {
    this.samples = memory.samples;
    this.written = memory.written;
  }

  copy(input: Float64Array[], output: Float64Array[], frames: number): void {
    const { samples } = this;
    const start = this.written[0];
    const inputLeft = input[0];
    const inputRight = input[input.length - 1];
    const outputLeft = output[0];
    const outputRight = output[output.length - 1];
    for (let i = 0; i < frames; i++) {
      const at = LANES * ((start + i) & (CAPACITY_FRAMES - 1));
      samples[at] = inputLeft[i];
      samples[at + 1] = inputRight[i];
      samples[at + 2] = outputLeft[i];
      samples[at + 3] = outputRight[i];
    }
    Atomics.store(this.written, 0, (start + frames) & COUNT_MASK);
  }
}

/** Any other thread. */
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
    return (this.position - position) & COUNT_MASK;
  }

  /** The latest frames of whichever channel is louder in them, less their DC. At most MAX_READ_FRAMES. */
  latest(side: Side, frames: number): Float64Array {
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
      sum += copy[i] = samples[LANES * ((start + i) & (CAPACITY_FRAMES - 1)) + lane];
    for (let i = 0; i < count; i++) copy[i] -= sum / count;
    return copy;
  }
}

/** The mean square. Not for the audio thread. */
export function powerOf(samples: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return sum / samples.length;
}
