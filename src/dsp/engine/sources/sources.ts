import { MAXIMA, MINIMA, MOD1_TARGETS, Mod1Source, Slot } from '../../../../build/engine/table';
import { Bank, Smoother } from '../core/bank';
import { Block } from '../core/block';
import { clamp } from '../core/maths';
import { Signal } from '../core/signal';
import { Series } from '../core/stage';
import { offline } from '../core/stream';
import { choiceOf, isOn, target } from '../core/targets';
import { Beat } from './beat';
import { Envelope } from './envelope';
import { Lfo } from './lfo';
import { NoteStarts } from './notes';
import { Onsets } from './onsets';
import { Follower } from './pitch/follower';
import { StepPattern } from './steps';
import { Trigger } from './trigger';

export const SLOTS: i32 = 4;
/** From one slot's rows to the next one's. */
export const SLOT_ROWS: i32 = Slot.mod2Source - Slot.mod1Source;

/** Whether the targets give this source a depth or a slot. */
function isAimedAt(source: Mod1Source, depth: Slot): bool {
  for (let n = 0; n < SLOTS; n++) if (choiceOf(Slot.mod1Source + n * SLOT_ROWS) === i32(source)) return true;
  return target(depth) !== 0;
}

/** What moves a sound. A recall does not start these anew, and both sounds of a crossfade share them. */
export class Sources extends Series {
  readonly envelope: Envelope;
  readonly follower: Follower;
  readonly lfo: Lfo;
  readonly notes: NoteStarts;
  readonly trigger: Trigger;
  readonly steps: StepPattern;
  readonly onsets: Onsets;
  private readonly pedal: Smoother;
  /** The followed note, on the 0..1 scale of `cutoff`. */
  private readonly pitch: Smoother;
  private pitchHz: f64 = 0;
  /** A bit for each source that the targets use, and for each that has been read since `settle`, as a fade does. */
  private aimedAt: i32 = 0;
  private read: i32 = 0;
  private hasTrigger: bool = false;
  private hasSub: bool = false;

  constructor(input: Signal) {
    const bank = new Bank();
    const envelope = new Envelope(input, bank);
    const onsets = new Onsets(input);
    const follower = new Follower(input, onsets);
    const lfo = new Lfo(bank);
    const notes = new NoteStarts(onsets);
    const trigger = new Trigger(notes);
    const beat = new Beat();
    const steps = new StepPattern(beat, notes, bank);
    super([bank, envelope, onsets, follower, lfo, notes, trigger, beat, steps]);
    this.envelope = envelope;
    this.onsets = onsets;
    this.follower = follower;
    this.lfo = lfo;
    this.notes = notes;
    this.trigger = trigger;
    this.steps = steps;
    this.pedal = bank.row(Slot.pedal);
    this.pitch = bank.derived();
  }

  /** Over the frames that have just run. Of the LFO it is the left side. */
  curve(source: Mod1Source, frames: i32): Block {
    this.read |= 1 << source;
    if (source === Mod1Source.envelope) return this.envelope.curve(frames);
    if (source === Mod1Source.trigger) return this.trigger.curve;
    if (source === Mod1Source.lfo) return this.lfo.wave(frames).left;
    if (source === Mod1Source.steps) return this.steps.curve;
    return source === Mod1Source.pedal ? this.pedal.values : this.pitch.values;
  }

  aim(): void {
    super.aim();
    this.hasSub = isOn(Slot.subLevel);
    for (let n = 0; n < SLOTS; n++)
      if (MOD1_TARGETS[choiceOf(Slot.mod1Target + n * SLOT_ROWS)] === Slot.subLevel) this.hasSub = true;
    // A sound that comes in the middle of a note takes that as new.
    const hadTrigger = this.hasTrigger;
    this.hasTrigger = isAimedAt(Mod1Source.trigger, Slot.triggerDepth);
    if (this.hasTrigger && !hadTrigger) this.trigger.start();
    // A file's trace shows the trigger whether or not the sound uses it.
    const trigger = offline || this.hasTrigger;
    const steps = isAimedAt(Mod1Source.steps, Slot.stepsDepth);
    this.aimedAt = (i32(trigger) << Mod1Source.trigger) | (i32(steps) << Mod1Source.steps);
    this.wake(
      this.aimedAt |
        (i32(this.trigger.awake) << Mod1Source.trigger) |
        (i32(this.steps.awake) << Mod1Source.steps),
    );
    this.followPitch();
  }

  settle(): void {
    super.settle();
    this.wake(this.aimedAt | this.read);
    this.read = 0;
    this.followPitch();
  }

  private wake(used: i32): void {
    const trigger = (this.trigger.awake = (used & (1 << Mod1Source.trigger)) !== 0);
    if (!trigger) this.trigger.reset();
    const steps = (used & (1 << Mod1Source.steps)) !== 0;
    if (steps && !this.steps.awake) this.steps.reset();
    this.steps.awake = steps;
    this.onsets.wanted = trigger || (steps && this.steps.beats === 0) || this.follower.listens || this.hasSub;
  }

  private followPitch(): void {
    const hz = this.follower.pitchHz;
    if (hz === 0 || hz === this.pitchHz) return;
    this.pitchHz = hz;
    const lowest = MINIMA[Slot.cutoff];
    this.pitch.aim(clamp(Math.log(hz / lowest) / Math.log(MAXIMA[Slot.cutoff] / lowest), 0, 1));
  }
}
