import { Slot } from '../../../../build/engine/table';
import { gainOf } from '../core/maths';
import { Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { rate } from '../core/stream';
import { target } from '../core/targets';
import { Novelty } from './attack/novelty';
import { Rises } from './attack/rises';
import { Loudest } from './loudest';

/** The strings of a strum are one onset. */
const DEAF_SECONDS: f64 = 0.053;

/** Finds where notes begin. It decides once in each hop, of about 1.3 ms. */
export class Onsets extends Stage {
  /** While it is false, nothing is listened to. */
  wanted: bool = false;
  /** Where in the frames just run a note began, or −1. */
  frame: i32 = -1;
  count: i32 = 0;
  private readonly loudest: Loudest;
  private readonly rises: Rises = new Rises();
  private readonly novelty: Novelty = new Novelty();
  private gain: f64 = 1;
  private deafFrames: f64 = 0;

  constructor(input: Signal) {
    super();
    this.loudest = new Loudest(input);
  }

  aim(): void {
    this.gain = gainOf(target(Slot.trim) + target(Slot.triggerSensitivity));
  }

  reset(): void {
    this.loudest.reset();
    this.rises.reset();
    this.novelty.reset();
    this.deafFrames = this.count = 0;
  }

  run(frames: i32): void {
    this.frame = -1;
    if (!this.wanted) {
      // A note that is sounding when it wakes is not a new one.
      this.deafFrames = DEAF_SECONDS * rate;
      return;
    }
    const heard = this.loudest.read(frames);
    const prefilter = this.novelty.prefilter;
    for (let start = 0; start < frames;) {
      const end = min(frames, start + prefilter.wanted);
      this.rises.take(heard, start, end);
      this.deafFrames -= end - start;
      if (prefilter.take(heard, start, end)) this.decide(end - 1);
      start = end;
    }
  }

  settle(): void {
    this.loudest.settle();
  }

  private decide(frame: i32): void {
    const rose = this.rises.step(this.gain);
    const changed = this.novelty.step(this.gain);
    if (!(rose || changed) || this.deafFrames > 0) return;
    this.deafFrames = DEAF_SECONDS * rate;
    this.frame = frame;
    this.count++;
  }
}
