import { NO_NOTE, Slot } from '../../../../build/engine/table';
import { flush, hzOf } from '../core/maths';
import { rate } from '../core/stream';
import { goals } from '../core/targets';

/** MIDI notes, one to each quaver. */
const NOTES: StaticArray<f64> = [40, 40, 52, 40, 43, 40, 50, 52, 45, 45, 57, 45, 47, 50, 43, 38];
const PEAK: f64 = 0.25;
/** The share of a step for which its note is held. */
const HELD: f64 = 0.85;
/** The riff comes back this long after the last key. */
const YIELD_SECONDS: f64 = 5;

/** The demo's instrument: a plucked sawtooth that plays a riff, or the keyboard while someone plays it. */
export class Riff {
  /** The note that is sounding, for `sync`. */
  note: f64 = 0;
  private keyNote: f64 = 0;
  private keyDown: bool = false;
  private yieldFrames: f64 = 0;
  /** The place in the riff, in steps, and how far it moves in a frame. */
  private position: f64 = 0;
  private stride: f64 = 0;
  private phase: f64 = 0;
  private pluck: f64 = 0;
  private gain: f64 = 0;

  reset(): void {
    this.position = this.phase = this.gain = 0;
    this.pluck = 1;
    this.note = NOTES[0];
    this.keyNote = NO_NOTE;
    this.keyDown = false;
    this.yieldFrames = 0;
  }

  aim(): void {
    const note = goals[Slot.note];
    const down = goals[Slot.gate] > 0;
    this.stride = goals[Slot.tempo] / 30 / rate;
    if (note !== this.keyNote || down) this.yieldFrames = YIELD_SECONDS * rate;
    // A bend moves in small steps, and must not pluck again.
    if (down && (!this.keyDown || abs(note - this.keyNote) >= 1)) this.pluck = 1;
    this.keyNote = note;
    this.keyDown = down;
  }

  /** Writes one channel. Notes change between calls, so that `sync` can follow in the same period. */
  run(output: StaticArray<f32>, frames: i32): void {
    const step = floor(this.position);
    const next = this.position + this.stride * frames;
    this.position = next - NOTES.length * floor(next / NOTES.length);
    let held = this.keyDown;
    if (this.yieldFrames > 0) {
      if (!held) this.yieldFrames -= frames;
      this.note = this.keyNote;
    } else {
      if (floor(next) !== step) this.pluck = 1;
      this.note = NOTES[i32(this.position)];
      held = next - floor(next) < HELD;
    }

    const increment = min(0.25, hzOf(this.note) / rate);
    const fall = 1 - 1 / (0.15 * rate);
    const follow = 1 / (0.003 * rate);
    const peak = held ? PEAK : 0;
    let phase = this.phase;
    let pluck = this.pluck;
    let gain = this.gain;
    for (let i = 0; i < frames; i++) {
      phase += increment;
      phase -= floor(phase);
      // A polynomial rounds off the jump over a frame to each side, which keeps aliases down.
      const after = max(0, 1 - phase / increment);
      const before = max(0, 1 - (1 - phase) / increment);
      pluck *= fall;
      gain += (peak * (0.3 + 0.7 * pluck) - gain) * follow;
      output[i] = f32((2 * phase - 1 + after * after - before * before) * gain);
    }
    this.phase = phase;
    this.pluck = flush(pluck);
    this.gain = flush(gain);
  }
}
