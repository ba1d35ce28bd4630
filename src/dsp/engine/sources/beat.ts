import { Slot } from '../../../../build/engine/table';
import { flush } from '../core/maths';
import { Stage } from '../core/stage';
import { BLOCK, rate } from '../core/stream';
import { target } from '../core/targets';

/** Time constant with which it follows the marks: it irons out a jittery clock. */
const LOCK_MS: f64 = 150;
/** A mark that is more beats away than this is a new place in the song. */
const LEAP: f64 = 0.125;

/** Where the music is, in beats since the downbeat. It moves in a straight line through each block. */
export class Beat extends Stage {
  /** Its way in one frame. */
  stride: f64 = 0;
  private start: f64 = 0;
  private offBeat: f64 = 0;
  private tempoStride: f64 = 0;
  private marks: f64 = 0;
  /** Frames of this block before the last run, and up to its end. */
  private before: i32 = 0;
  private age: i32 = 0;

  /** In a frame of those just run. */
  at(frame: i32): f64 {
    return this.start + this.stride * (this.before + frame);
  }

  aim(): void {
    this.tempoStride = target(Slot.tempo) / (60 * rate);
    if (target(Slot.beatMarks) === this.marks) return;
    this.marks = target(Slot.beatMarks);
    this.offBeat = target(Slot.beat) - (this.start + this.stride * this.age);
    if (abs(this.offBeat) < LEAP) return;
    this.start += this.offBeat;
    this.offBeat = 0;
  }

  reset(): void {
    this.start = this.marks === 0 ? 0 : target(Slot.beat);
    this.offBeat = this.age = 0;
    this.stride = this.tempoStride;
  }

  run(frames: i32): void {
    this.before = this.age;
    this.age += frames;
  }

  settle(): void {
    const pull = (this.offBeat * 1000) / (LOCK_MS * rate);
    this.start += this.stride * BLOCK;
    this.offBeat = flush(this.offBeat - pull * BLOCK);
    this.stride = max(0, this.tempoStride + pull);
    this.age = 0;
  }
}
