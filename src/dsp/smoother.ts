import { BLOCK, createBlock } from './block.js';

/** Near enough to end a glide: the jump stays under −120 dB even at the sharpest resonance. */
const ARRIVED = 1e-8;
const ARRIVED_AT_ZERO = 1e-11;

/** The `smoothing` parameter, shared by the smoothers that follow it. */
export class Smoothing {
  /** The share of the way to the target that is left after one frame. */
  pole = NaN;
}

/** A one-pole glide. Write `target` at any time. */
export class Smoother {
  target = NaN;
  value = NaN;
  private readonly block = createBlock();
  /** The value that fills the whole block, if one does. */
  private filled = NaN;

  constructor(private readonly smoothing: Smoothing) {}

  reset(): void {
    this.value = this.target;
  }

  get isZero(): boolean {
    return this.value === 0 && this.target === 0;
  }

  get isOne(): boolean {
    return this.value === 1 && this.target === 1;
  }

  /** Returns the next values, in a block that only the next call may overwrite. */
  run(frames: number): Float64Array {
    const { block, target } = this;
    const { pole } = this.smoothing;
    let { value } = this;
    if (value === target) {
      if (this.filled !== value) for (let i = 0; i < BLOCK; i++) block[i] = value;
      this.filled = value;
      return block;
    }
    for (let i = 0; i < frames; i++) block[i] = value = target + (value - target) * pole;
    this.value = value;
    this.filled = NaN;
    return block;
  }

  settle(): void {
    const { target, value } = this;
    const arrived = Math.abs(value - target) <= ARRIVED * Math.abs(target) + ARRIVED_AT_ZERO;
    this.value = arrived ? target : value;
  }
}
