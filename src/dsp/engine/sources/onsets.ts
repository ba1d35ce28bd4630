import { Block, createBlock } from '../core/block';
import { poleOf } from '../core/maths';
import { findPeaks, Signal } from '../core/signal';
import { Stage } from '../core/stage';

/** Finds where notes begin. */
export class Onsets extends Stage {
  /** While it is false, nothing is listened to. */
  wanted: bool = false;
  /** Where in the frames just run a note began, or −1. */
  frame: i32 = -1;
  count: i32 = 0;
  private held: f64 = 0;
  private before: f64 = 0;
  private armed: bool = true;
  private readonly fall: f64 = poleOf(60);
  private readonly follow: f64 = 1 - poleOf(15);
  private readonly peaks: Block = createBlock();

  constructor(private readonly input: Signal) {
    super();
  }

  reset(): void {
    this.held = this.before = this.count = 0;
    this.armed = true;
  }

  run(frames: i32): void {
    this.frame = -1;
    if (!this.wanted) return;
    findPeaks(this.peaks, this.input, frames);
    for (let i = 0; i < frames; i++) {
      this.held = max(max(this.peaks[i], 1e-3), this.held * this.fall);
      this.before += this.follow * (this.held - this.before);
      if (this.held < 1.05 * this.before) this.armed = true;
      if (!this.armed || this.held < 1.5 * this.before + 0.002) continue;
      this.armed = false;
      this.frame = i;
      this.count++;
    }
  }
}
