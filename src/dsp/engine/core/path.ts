import { Response } from '../../../../build/engine/table';
import { Bank } from './bank';
import { Sides } from './block';
import { Selector } from './selector';
import { Curve } from './curve';
import { createSignal, Signal } from './signal';

export class Angle extends Sides {
  moves: bool = false;
}

/** What the stages of one sound share. */
export class Path {
  readonly bank: Bank = new Bank();
  /** What goes into the filter, and what auto level compares with. Both are `dry` until a voice is used. */
  source: Signal;
  reference: Signal;
  /** The sound so far. Each stage changes it in place. */
  readonly wet: Signal = createSignal();
  /** Fades the input in after a recall. A stage applies it after whatever saturates. */
  share: Curve = new Curve().hold(1);
  /** Whether another sound has taken over. */
  leaving: bool = false;
  /** θ = ω / (2 × rate) with its modulation, for the left and the right side. It may be out of range. */
  readonly angle: Angle = new Angle();
  readonly response: Selector = new Selector(Response.vowel + 1);
  drivesBySlot: bool = false;
  /** Whether the driven circuit is awake, and the share of the input that goes through it and so comes late. */
  isLate: bool = false;
  lateShare: Curve = new Curve();
  /** For the readings, after the last frame. */
  cutoffHz: f64 = 0;
  delayFrames: f64 = 0;
  readonly slotOffsets: StaticArray<f64> = new StaticArray<f64>(4);

  constructor(readonly dry: Signal) {
    this.source = this.reference = dry;
  }
}
