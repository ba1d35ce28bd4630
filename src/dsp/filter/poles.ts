import { createBlock, createBlocks } from '../block.js';
import { Smoother, Smoothing } from '../smoother.js';
import type { Controls, Filter, Setting, Sweep } from './filter.js';
import { LinearFilter } from './linear.js';
import { Stages } from './stages.js';

/** The second circuit fades in and out with `smoothing`, but no faster than with this time constant. */
const FASTEST_FADE_MS = 10;

/** A filter of two poles, and after it a linear one while `poles` is four. */
export class Poles implements Filter {
  private readonly stages = new Stages();
  private readonly second: LinearFilter;
  private readonly fadeSmoothing = new Smoothing();
  private readonly fastestPole: number;
  private readonly fade = new Smoother(this.fadeSmoothing);
  private readonly mode: Smoother;
  private readonly gains = createBlock();
  private readonly copies: Float64Array[];

  constructor(
    private readonly first: Filter,
    rate: number,
    channels: number,
    private readonly smoothing: Smoothing,
  ) {
    this.second = new LinearFilter(rate, channels, smoothing, true);
    this.fastestPole = Math.exp(-1000 / (FASTEST_FADE_MS * rate));
    this.mode = new Smoother(smoothing);
    this.copies = createBlocks(channels);
  }

  get delayFrames(): number {
    return this.first.delayFrames;
  }

  get controls(): Controls {
    return this.first.controls;
  }

  setTargets(setting: Setting): void {
    const { stages, second, fade, mode } = this;
    const wasAsleep = fade.isZero;
    stages.split(setting);
    this.first.setTargets(stages.first);
    second.setTargets(stages.second);
    mode.target = setting.mode;
    fade.target = setting.fourPoles ? 1 : 0;
    if (!wasAsleep || !setting.fourPoles) return;
    second.reset();
    second.controls.theta.value = this.controls.theta.value;
    mode.reset();
  }

  reset(): void {
    this.first.reset();
    this.second.reset();
    this.fade.reset();
    this.mode.reset();
  }

  run(samples: Float64Array[], share: Float64Array, sweep: Sweep, frames: number): void {
    const { copies, gains } = this;
    this.first.run(samples, share, sweep, frames);
    if (this.fade.isZero) return;
    const mode = this.mode.run(frames);
    for (let i = 0; i < frames; i++) gains[i] = 2 / (1 + Math.abs(1 - 2 * mode[i]));
    if (this.fade.isOne) {
      this.second.run(samples, gains, sweep, frames);
      return;
    }
    for (let c = 0; c < samples.length; c++) copies[c].set(samples[c]);
    this.second.run(copies, gains, sweep, frames);
    this.fadeSmoothing.pole = Math.max(this.smoothing.pole, this.fastestPole);
    const fade = this.fade.run(frames);
    for (let c = 0; c < samples.length; c++) {
      const two = samples[c];
      const four = copies[c];
      // The S-shape takes the corner off the start of the glide.
      for (let i = 0; i < frames; i++) two[i] += (four[i] - two[i]) * fade[i] * fade[i] * (3 - 2 * fade[i]);
    }
  }

  align(samples: Float64Array[], frames: number): void {
    this.first.align(samples, frames);
  }

  settle(): void {
    this.first.settle();
    if (this.fade.isZero) return;
    this.second.settle();
    this.fade.settle();
    this.mode.settle();
  }
}
