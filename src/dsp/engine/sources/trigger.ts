import { MAXIMA, Slot } from '../../../../build/engine/table';
import { Block, createBlock } from '../core/block';
import { flush, poleOf } from '../core/maths';
import { Stage } from '../core/stage';
import { rate } from '../core/stream';
import { target } from '../core/targets';
import { NoteStarts } from './notes';

/** From the top to 0, before it rises again. */
const FALL_MS: f64 = 1.9;

const enum Phase {
  falling,
  rising,
  decaying,
}

/** An envelope from 0 to 1 that starts anew at each note, however hard that was. */
export class Trigger extends Stage {
  readonly curve: Block = createBlock();
  /** After the last frame. */
  value: f64 = 0;
  private phase: Phase = Phase.decaying;
  private rise: f64 = 0;
  private kept: f64 = 0;

  constructor(private readonly notes: NoteStarts) {
    super();
  }

  start(): void {
    this.phase = Phase.falling;
  }

  aim(): void {
    const decayMs = target(Slot.triggerDecay);
    this.rise = 1000 / (target(Slot.triggerAttack) * rate);
    this.kept = decayMs < MAXIMA[Slot.triggerDecay] ? poleOf(decayMs) : 1;
  }

  reset(): void {
    this.value = 0;
    this.phase = Phase.decaying;
  }

  run(frames: i32): void {
    const fall = 1000 / (FALL_MS * rate);
    let value = this.value;
    let phase = this.phase;
    for (let i = 0; i < frames; i++) {
      if (i === this.notes.frame) phase = Phase.falling;
      if (phase === Phase.decaying) value *= this.kept;
      else if (phase === Phase.rising) {
        value = min(1, value + this.rise);
        if (value === 1) phase = Phase.decaying;
      } else {
        value = max(0, value - fall);
        if (value === 0) phase = Phase.rising;
      }
      this.curve[i] = value;
    }
    this.value = value;
    this.phase = phase;
  }

  settle(): void {
    this.value = flush(this.value);
  }
}
