import { Slot } from '../../../../build/engine/table';
import { Bank, Knob } from '../core/bank';
import { flush, gainOf, poleOf } from '../core/maths';
import { Block, createBlock, forEachPair, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { target } from '../core/targets';
import { Offset } from './offset';

/** At 0 dB sensitivity, a guitar recorded at −20 dBFS RMS swings the envelope across its middle. */
const GAIN: f64 = 5;

/** Follows how hard the instrument is played, from 0 toward 1. DC at the input does not count. */
export class Envelope extends Stage {
  /** After the last frame. */
  value: f64 = 0;
  private level: f64 = 0;
  private attack: f64 = 0;
  private release: f64 = 0;
  private readonly levels: Block = createBlock();
  private readonly offsets: StaticArray<Offset> = forEachPair<Offset>(() => new Offset());
  private readonly gain: Knob;

  constructor(
    private readonly input: Signal,
    bank: Bank,
  ) {
    super();
    this.gain = bank.derived();
  }

  /** Bends toward 1 rather than clipping, so the hardest notes still differ. */
  at(frame: i32): f64 {
    const x = this.levels[frame] * this.gain.at(frame);
    return x / sqrt(1 + x * x);
  }

  aim(): void {
    this.gain.aim(GAIN * gainOf(target(Slot.envSensitivity) + target(Slot.trim)));
    this.attack = 1 - poleOf(target(Slot.envAttack));
    this.release = 1 - poleOf(target(Slot.envRelease));
  }

  reset(): void {
    this.value = this.level = 0;
    for (let p = 0; p < this.offsets.length; p++) this.offsets[p].reset();
  }

  run(frames: i32): void {
    const levels = this.levels;
    for (let i = 0; i < frames; i++) levels[i] = 0;
    for (let p = 0; p < this.offsets.length; p++) this.offsets[p].run(this.input[p], levels, frames);
    let level = this.level;
    for (let i = 0; i < frames; i++) {
      const rise = levels[i] - level;
      levels[i] = level += rise * (rise > 0 ? this.attack : this.release);
    }
    this.level = level;
    this.value = this.at(frames - 1);
  }

  settle(): void {
    for (let p = 0; p < this.offsets.length; p++) this.offsets[p].settle();
    this.level = flush(this.level);
  }
}
