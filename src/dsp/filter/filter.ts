/** What a voice asks of a filter. docs/filter.md has the mathematics. */

import { createBlock } from '../block.js';
import { Smoother, type Smoothing } from '../smoother.js';

export const MIN_CUTOFF_HZ = 10;
export const MAX_CUTOFF_OF_RATE = 0.49;
/** The damping, 2 − k, of the highest `q`. The output's taps never take less. */
export const LEAST_DAMPING = 1 / 40;
/** The damping at `regen` 1, where k is 2.2. */
export const SINGING_DAMPING = -0.2;

/** −160 dB. A filter whose states add up to less has rung out. */
export const SILENT = 1e-8;

/** The share of a filter that gets the whole of its input. Never write to it. */
export const WHOLE = createBlock().fill(1);

/** Where the knobs stand. Each is a parameter in its own unit, but the cutoff may come from a note. */
export class Setting {
  cutoffHz = NaN;
  q = NaN;
  mode = NaN;
  band = NaN;
  /** What is added to `band` at `regen` 1. */
  songBand = NaN;
  driveDb = NaN;
  trimDb = NaN;
  regen = NaN;
  fourPoles = false;
  /** Whether a MIDI key is held. */
  keyDown = false;
  /** Whether the input is a file, from which no cable can come out. */
  offline = false;
}

/** The factor on the cutoff in each frame, for even and for odd channels. */
export interface Sweep {
  /** False promises that `left` is all ones. */
  readonly active: boolean;
  readonly left: Float64Array;
  /** Read only while `stereo`. */
  readonly right: Float64Array;
  readonly stereo: boolean;
}

/** The rules of block.ts hold for every method. `samples` has one block for each channel. */
export interface Filter {
  /** How late the output is at present, beyond the circuit's own phase, to the nearest frame. */
  readonly delayFrames: number;
  /** Where the controls have glided to. */
  readonly controls: Controls;
  setTargets(setting: Setting): void;
  /** Empties the capacitors and puts the controls at their targets. */
  reset(): void;
  /**
   * Replaces the input by the output. `share` fades the input in or out. The filter applies it, so that it
   * can do so after whatever saturates.
   */
  run(samples: Float64Array[], share: Float64Array, sweep: Sweep, frames: number): void;
  /** Delays a dry signal as `run` has just delayed the wet one, so that the two can be mixed. */
  align(samples: Float64Array[], frames: number): void;
  settle(): void;
}

/** The circuit's four controls. Each is linear in the part that it stands for, so it glides as that would. */
export class Controls {
  /** θ = ω / (2 × rate). */
  readonly theta: Smoother;
  /** The damping, 2 − k. */
  readonly d: Smoother;
  readonly p: Smoother;
  readonly g: Smoother;
  readonly minTheta: number;
  readonly maxTheta = Math.PI * MAX_CUTOFF_OF_RATE;

  constructor(
    private readonly rate: number,
    smoothing: Smoothing,
  ) {
    [this.theta, this.d, this.p, this.g] = Array.from({ length: 4 }, () => new Smoother(smoothing));
    this.minTheta = (Math.PI * MIN_CUTOFF_HZ) / rate;
  }

  setTargets(setting: Setting): void {
    this.theta.target = (Math.PI * setting.cutoffHz) / this.rate;
    this.d.target = 1 / setting.q;
    this.p.target = setting.mode;
    this.g.target = setting.band;
  }

  reset(): void {
    this.theta.reset();
    this.d.reset();
    this.p.reset();
    this.g.reset();
  }

  /** Glides on from where the other controls are. */
  takeOver(other: Controls): void {
    this.theta.value = other.theta.value;
    this.d.value = other.d.value;
    this.p.value = other.p.value;
    this.g.value = other.g.value;
  }

  settle(): void {
    this.theta.settle();
    this.d.settle();
    this.p.settle();
    this.g.settle();
  }
}
