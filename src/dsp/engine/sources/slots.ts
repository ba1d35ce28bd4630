import { MOD1_TARGETS, Mod1Source, Slot } from '../../../../build/engine/table';
import { Smoother } from '../core/bank';
import { Curve } from '../core/curve';
import { Path } from '../core/path';
import { Ramp } from '../core/ramp';
import { Stage } from '../core/stage';
import { choiceOf } from '../core/targets';
import { SLOT_ROWS, SLOTS, Sources } from './sources';

/** A slot fades out before it changes its source or target, and then in again. */
const FADE_MS: f64 = 15;

class Cord {
  source: Mod1Source = Mod1Source.off;
  target: Slot = Slot.cutoff;
  nextSource: Mod1Source = Mod1Source.off;
  nextTarget: Slot = Slot.cutoff;
  readonly fade: Ramp = new Ramp(FADE_MS);

  constructor(readonly amount: Smoother) {}

  get acts(): bool {
    return this.source !== Mod1Source.off && !this.amount.isZero;
  }

  change(): void {
    this.source = this.nextSource;
    this.target = this.nextTarget;
    this.fade.up = true;
  }
}

/** The four slots. They feed the bank, so they come before every stage that reads it. */
export class Slots extends Stage {
  private readonly patches: Cord[] = [];
  private readonly sum: Curve = new Curve();
  /** The LFO may move its own rate, so that follows once a block. */
  private lfoOffset: f64 = 0;
  private acted: bool = false;

  constructor(
    private readonly path: Path,
    private readonly sources: Sources,
  ) {
    super();
    for (let n = 0; n < SLOTS; n++)
      this.patches.push(new Cord(path.bank.row(Slot.mod1Amount + n * SLOT_ROWS)));
  }

  aim(): void {
    this.awake = true;
    for (let n = 0; n < SLOTS; n++) {
      const patch = this.patches[n];
      patch.nextSource = choiceOf(Slot.mod1Source + n * SLOT_ROWS);
      patch.nextTarget = MOD1_TARGETS[choiceOf(Slot.mod1Target + n * SLOT_ROWS)];
      patch.fade.up = patch.nextSource === patch.source && patch.nextTarget === patch.target;
    }
    this.noteDrive();
  }

  reset(): void {
    for (let n = 0; n < SLOTS; n++) {
      this.patches[n].change();
      this.patches[n].fade.reset(true);
    }
    this.noteDrive();
  }

  run(frames: i32): void {
    this.lfoOffset = 0;
    // A bit for each slot that has been added in. Those with one target are summed before the range holds them.
    let done = 0;
    for (let n = 0; n < SLOTS; n++) {
      this.path.slotOffsets[n] = 0;
      if (!this.patches[n].acts) done |= 1 << n;
    }
    this.acted = done !== (1 << SLOTS) - 1;
    for (let first = 0; first < SLOTS; first++) {
      if (done & (1 << first)) continue;
      const target = this.patches[first].target;
      this.sum.hold(0);
      for (let n = first; n < SLOTS; n++) {
        if (done & (1 << n) || this.patches[n].target !== target) continue;
        done |= 1 << n;
        this.path.slotOffsets[n] = this.add(this.patches[n], frames);
      }
      if (target === Slot.lfoRate) this.lfoOffset = this.sum.at(frames - 1);
      else this.path.bank.row(target).modulate(this.sum, frames);
    }
  }

  settle(): void {
    if (!this.path.leaving) this.sources.lfo.modulateRate(this.lfoOffset);
    this.awake = this.acted;
    for (let n = 0; n < SLOTS; n++) {
      const patch = this.patches[n];
      if (patch.fade.up || (patch.acts && !patch.fade.isDown)) continue;
      patch.fade.reset(false);
      patch.change();
      this.awake = true;
    }
    this.noteDrive();
  }

  /** The driven circuit must be awake for as long as a slot moves `drive`, or is about to. */
  private noteDrive(): void {
    this.path.drivesBySlot = false;
    for (let n = 0; n < SLOTS; n++) {
      const patch = this.patches[n];
      const will =
        patch.nextSource !== Mod1Source.off && patch.nextTarget === Slot.drive && !patch.amount.isZero;
      if (will || (patch.acts && patch.target === Slot.drive)) this.path.drivesBySlot = true;
    }
  }

  /** Returns what it added in the last frame. */
  private add(patch: Cord, frames: i32): f64 {
    const source = this.sources.curve(patch.source, frames);
    const fade = patch.fade.run(frames).values;
    const amount = patch.amount.values;
    const sum = this.sum.values;
    for (let i = 0; i < frames; i++) sum[i] += source[i] * amount[i] * fade[i];
    return source[frames - 1] * amount[frames - 1] * fade[frames - 1];
  }
}
