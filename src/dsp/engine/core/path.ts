import { Bank } from './bank';
import { Sides } from './block';
import { Curve } from './curve';
import { createSignal, Signal } from './signal';

export class Angle extends Sides {
  moves: bool = false;
}

/** What the stages of one sound share. */
export class Path {
  readonly bank: Bank = new Bank();
  /** The sound so far. Each stage changes it in place. */
  readonly wet: Signal = createSignal();
  /** Fades the input in after a recall. A stage applies it after whatever saturates. */
  share: Curve = new Curve().hold(1);
  /** Whether another sound has taken over. */
  leaving: bool = false;
  /** θ = ω / (2 × rate) with its modulation, for the left and the right side. It may be out of range. */
  readonly angle: Angle = new Angle();
  /** Whether the driven circuit is awake, and the share of the input that goes through it and so comes late. */
  isLate: bool = false;
  lateShare: Curve = new Curve();
  /** For the readings, after the last frame. */
  cutoffHz: f64 = 0;
  delayFrames: f64 = 0;

  constructor(readonly dry: Signal) {}
}
