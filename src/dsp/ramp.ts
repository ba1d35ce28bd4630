import { createBlock } from './block.js';

/** An S-shaped fade between 0 and 1. Unlike a smoother it ends, exactly and on time. */
export class Ramp {
  /** Which end it is heading for. It may turn round half-way. */
  up = false;
  private position = NaN;
  private readonly step: number;
  private readonly block = createBlock();

  constructor(rate: number, durationMs: number) {
    this.step = 1000 / (durationMs * rate);
  }

  reset(up: boolean): void {
    this.up = up;
    this.position = up ? 1 : 0;
  }

  get isDown(): boolean {
    return this.position === 0 && !this.up;
  }

  get isUp(): boolean {
    return this.position === 1 && this.up;
  }

  /** Returns the next values, in a block that the next call overwrites. */
  run(frames: number): Float64Array {
    const { block } = this;
    const step = this.step * (this.up ? 1 : -1);
    let { position } = this;
    for (let i = 0; i < frames; i++) {
      position = Math.min(1, Math.max(0, position + step));
      block[i] = position * position * (3 - 2 * position);
    }
    this.position = position;
    return block;
  }
}
