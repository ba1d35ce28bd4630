import { createBlock, TINY } from '../block.js';
import { LFO_DIVISIONS, LFO_SHAPES } from '../parameters/table.js';
import { Smoother, type Smoothing } from '../smoother.js';
import { SLOT } from '../parameters/targets.js';

const [SINE, TRIANGLE, SAW, RAMP, SQUARE] = (['sine', 'triangle', 'saw', 'ramp', 'square'] as const).map(
  (name) => LFO_SHAPES.indexOf(name),
);
const BEATS_PER_CYCLE = Float64Array.from(LFO_DIVISIONS, ([, beats]) => beats);

/** An edge takes this long, or an eighth of a cycle if that is shorter, so that it does not click. */
const EDGE_MS = 8;
/** Time constant with which the phase follows the beat: it irons out a jittery clock. */
const LOCK_MS = 150;
/** The position wraps here to keep its precision. The random shape repeats after as many cycles. */
const WRAP_CYCLES = 4096;

export class Lfo {
  /** The wave over the last block. `right` is written only while `stereo`. */
  readonly left = createBlock();
  readonly right = createBlock();
  stereo = false;
  private shape = 0;
  /** These three are in cycles: where it is, how far it goes in a frame, and how far it is off the beat. */
  private position = NaN;
  private step = NaN;
  private offBeat = NaN;
  private beatMarks = NaN;
  private readonly lag: Smoother;
  /** The last value of each side. */
  private readonly held = new Float64Array(2);

  constructor(
    private readonly rate: number,
    smoothing: Smoothing,
  ) {
    this.lag = new Smoother(smoothing);
  }

  setTargets(targets: Float64Array): void {
    const beats = BEATS_PER_CYCLE[targets[SLOT['lfo.division']] | 0];
    this.step = (beats > 0 ? targets[SLOT.tempo] / 60 / beats : targets[SLOT['lfo.rate']]) / this.rate;
    this.shape = targets[SLOT['lfo.shape']] | 0;
    this.lag.target = targets[SLOT['lfo.phase']] / 360;
    if (targets[SLOT.beatMarks] !== this.beatMarks && beats > 0) {
      const cycles = targets[SLOT.beat] / beats - this.position;
      this.offBeat = cycles - Math.round(cycles);
    }
    this.beatMarks = targets[SLOT.beatMarks];
  }

  reset(): void {
    this.position = this.offBeat = this.held[0] = this.held[1] = 0;
    this.lag.reset();
  }

  /** It keeps time even when its wave is not `wanted`. */
  run(frames: number, wanted: boolean): void {
    const { left, right, step } = this;
    const ease = 1000 / (LOCK_MS * this.rate);
    let { position, offBeat } = this;
    for (let i = 0; i < frames; i++) {
      left[i] = position;
      position += step + offBeat * ease;
      offBeat *= 1 - ease;
    }
    this.position = position;
    this.offBeat = offBeat;

    this.stereo = !this.lag.isZero;
    const lag = this.lag.run(frames);
    if (!wanted) return;
    if (this.stereo) {
      for (let i = 0; i < frames; i++) right[i] = left[i] - lag[i];
      this.draw(right, 1, frames);
    }
    this.draw(left, 0, frames);
    if (!this.stereo) this.held[1] = this.held[0];
  }

  settle(): void {
    this.lag.settle();
    this.position -= WRAP_CYCLES * Math.floor(this.position / WRAP_CYCLES);
    if (Math.abs(this.offBeat) < TINY) this.offBeat = 0;
  }

  private draw(wave: Float64Array, side: number, frames: number): void {
    this.applyShape(wave, frames);
    const slew = Math.max(2000 / (EDGE_MS * this.rate), 16 * this.step);
    let value = this.held[side];
    for (let i = 0; i < frames; i++)
      wave[i] = value = Math.min(value + slew, Math.max(value - slew, wave[i]));
    this.held[side] = value;
  }

  /** Replaces positions, in cycles, by the wave's values between −1 and 1. */
  private applyShape(wave: Float64Array, frames: number): void {
    const { shape } = this;
    for (let i = 0; i < frames; i++) {
      const cycle = Math.floor(wave[i]);
      const phase = wave[i] - cycle;
      if (shape === SINE) wave[i] = Math.sin(2 * Math.PI * phase);
      else if (shape === TRIANGLE) wave[i] = Math.abs(4 * (phase - Math.floor(phase - 0.25)) - 3) - 1;
      else if (shape === SAW) wave[i] = 1 - 2 * phase;
      else if (shape === RAMP) wave[i] = 2 * phase - 1;
      else if (shape === SQUARE) wave[i] = 1 - 2 * Math.floor(2 * phase);
      else {
        // A hash of the cycle's number, so that the right channel repeats the left's values.
        const seed = Math.imul((cycle & (WRAP_CYCLES - 1)) + 1, 0x9e3779b1 | 0);
        const mixed = Math.imul(seed ^ (seed >> 15), 0x2c1b3c6d);
        wave[i] = Math.imul(mixed ^ (mixed >> 13), 0x297a2d39) / 2 ** 31;
      }
    }
  }
}
