import { Slot, STEPS_BEATS } from '../../../../build/engine/table';
import { Bank, Smoother } from '../core/bank';
import { Block, createBlock } from '../core/block';
import { ease } from '../core/maths';
import { Stage } from '../core/stage';
import { rate } from '../core/stream';
import { choiceOf, target } from '../core/targets';
import { Beat } from './beat';
import { NoteStarts } from './notes';

const MOST_STEPS: i32 = 16;
/** The shortest slide, so that a step does not click. */
const EDGE_MS: f64 = 3;
/** Where each note takes a step, `steps.glide` is a share of this many beats. */
const NOTE_BEATS: f64 = 0.5;

/** Plays the pattern of steps, from 0 to 1. */
export class StepPattern extends Stage {
  readonly curve: Block = createBlock();
  /** The one that plays, counted from 0. */
  index: i32 = 0;
  /** The length of a step, or 0 if each note takes one. */
  beats: f64 = 0;
  private count: i32 = 1;
  private notesPlayed: i32 = 0;
  /** The slide to the step: where it began, how much of it is done, and how much more in each frame. */
  private from: f64 = 0;
  private slid: f64 = 1;
  private slide: f64 = 0;
  private value: f64 = 0;
  private readonly heights: Smoother[] = [];

  constructor(
    private readonly beat: Beat,
    private readonly notes: NoteStarts,
    bank: Bank,
  ) {
    super();
    for (let n = 0; n < MOST_STEPS; n++) this.heights.push(bank.row(Slot.step1 + n));
  }

  aim(): void {
    this.count = choiceOf(Slot.stepsCount);
    this.beats = STEPS_BEATS[choiceOf(Slot.stepsDivision)];
    const stepMs = (60_000 * (this.beats > 0 ? this.beats : NOTE_BEATS)) / target(Slot.tempo);
    this.slide = 1000 / (max(EDGE_MS, target(Slot.stepsGlide) * stepMs) * rate);
  }

  reset(): void {
    this.index = this.notesPlayed = 0;
    this.slid = 1;
    this.value = this.heights[0].target;
  }

  run(frames: i32): void {
    for (let i = 0; i < frames; i++) {
      const index = this.beats > 0 ? this.indexOnBeat(i) : this.indexByNote(i);
      if (index !== this.index) {
        this.index = index;
        this.from = this.value;
        this.slid = 0;
      }
      this.slid = min(1, this.slid + this.slide);
      this.curve[i] = this.value = this.from + (this.heights[index].at(i) - this.from) * ease(this.slid);
    }
  }

  private indexOnBeat(frame: i32): i32 {
    const steps = floor(this.beat.at(frame) / this.beats);
    return i32(steps - this.count * floor(steps / this.count));
  }

  /** The first note stays on the first step. */
  private indexByNote(frame: i32): i32 {
    const index = frame === this.notes.frame && this.notesPlayed++ > 0 ? this.index + 1 : this.index;
    return index < this.count ? index : 0;
  }
}
