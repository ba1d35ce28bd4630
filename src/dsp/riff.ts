import { TINY } from './block.js';
import { NO_NOTE, SLOT } from './parameters/targets.js';

/** MIDI notes, one to each quaver. */
const NOTES = Float64Array.of(40, 40, 52, 40, 43, 40, 50, 52, 45, 45, 57, 45, 47, 50, 43, 38);
const PEAK = 0.25;
/** The share of a step for which its note is held. */
const HELD = 0.85;
/** The riff comes back this long after the last key. */
const YIELD_SECONDS = 5;

/** The demo's instrument: a plucked sawtooth that plays a riff, or the keyboard while someone plays it. */
export class Riff {
  /** The note that is sounding, for `sync`. */
  note = NaN;
  private keyNote = NaN;
  private keyDown = false;
  private yieldFrames = 0;
  /** The place in the riff, in steps, and how far it moves in a frame. */
  private position = NaN;
  private stride = NaN;
  private phase = NaN;
  private pluck = NaN;
  private gain = NaN;

  constructor(private readonly rate: number) {}

  reset(): void {
    this.position = this.phase = this.gain = 0;
    this.pluck = 1;
    this.note = NOTES[0];
    this.keyNote = NO_NOTE;
    this.keyDown = false;
    this.yieldFrames = 0;
  }

  setTargets(targets: Float64Array): void {
    const note = targets[SLOT.note];
    const down = targets[SLOT.gate] > 0;
    this.stride = targets[SLOT.tempo] / 30 / this.rate;
    if (note !== this.keyNote || down) this.yieldFrames = YIELD_SECONDS * this.rate;
    // A bend moves in small steps, and must not pluck again.
    if (down && (!this.keyDown || Math.abs(note - this.keyNote) >= 1)) this.pluck = 1;
    this.keyNote = note;
    this.keyDown = down;
  }

  /** Writes one channel. Notes change between calls, so that `sync` can follow in the same period. */
  run(output: Float32Array, frames: number): void {
    const step = Math.floor(this.position);
    const next = this.position + this.stride * frames;
    this.position = next - NOTES.length * Math.floor(next / NOTES.length);
    let held = this.keyDown;
    if (this.yieldFrames > 0) {
      if (!held) this.yieldFrames -= frames;
      this.note = this.keyNote;
    } else {
      if (Math.floor(next) !== step) this.pluck = 1;
      this.note = NOTES[this.position | 0];
      held = next - Math.floor(next) < HELD;
    }

    const increment = Math.min(0.25, (440 * 2 ** ((this.note - 69) / 12)) / this.rate);
    const fall = 1 - 1 / (0.15 * this.rate);
    const follow = 1 / (0.003 * this.rate);
    const peak = PEAK * (held ? 1 : 0);
    let { phase, pluck, gain } = this;
    for (let i = 0; i < frames; i++) {
      phase += increment;
      phase -= Math.floor(phase);
      // A polynomial rounds off the jump over a frame to each side, which keeps aliases down.
      const after = Math.max(0, 1 - phase / increment);
      const before = Math.max(0, 1 - (1 - phase) / increment);
      pluck *= fall;
      gain += (peak * (0.3 + 0.7 * pluck) - gain) * follow;
      output[i] = (2 * phase - 1 + after * after - before * before) * gain;
    }
    this.phase = phase;
    this.pluck = pluck < TINY ? 0 : pluck;
    this.gain = gain < TINY ? 0 : gain;
  }
}
