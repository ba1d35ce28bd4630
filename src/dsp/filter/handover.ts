import { createBlock, createBlocks } from '../block.js';
import { Ramp } from '../ramp.js';
import type { Smoothing } from '../smoother.js';
import { DrivenFilter } from './driven/driven.js';
import type { Controls, Filter, Setting, Sweep } from './filter.js';
import { LinearFilter } from './linear.js';

const HANDOVER_MS = 20;

/**
 * The linear filter while `drive` and `regen` are 0, and else the driven one.
 *
 * It is the input that fades from one to the other, and the outputs are added. So the one that leaves rings out
 * just as the other rings up, and a resonance keeps its level. Each sleeps once it is unfed and silent.
 * A fade always runs to its end: turned round half-way it would have a corner, which the delay makes a click.
 */
export class Handover implements Filter {
  readonly linear: LinearFilter;
  readonly driven: DrivenFilter;
  private linearAwake = true;
  private drivenAwake = false;
  /** Up for the driven filter. */
  private readonly fade: Ramp;
  private faded = createBlock();
  private readonly linearShare = createBlock();
  private readonly drivenShare = createBlock();
  private readonly copies: Float64Array[];

  constructor(rate: number, channels: number, smoothing: Smoothing) {
    this.linear = new LinearFilter(rate, channels, smoothing);
    this.driven = new DrivenFilter(rate, channels, smoothing);
    this.fade = new Ramp(rate, HANDOVER_MS);
    this.copies = createBlocks(channels);
  }

  get delayFrames(): number {
    return this.fade.up ? this.driven.delayFrames : 0;
  }

  get controls(): Controls {
    return this.fade.up ? this.driven.controls : this.linear.controls;
  }

  setTargets(setting: Setting): void {
    const { linear, driven } = this;
    linear.setTargets(setting);
    driven.setTargets(setting);
    if (!driven.knobs.areRaised || !this.fade.isDown) return;
    this.fade.up = true;
    if (this.drivenAwake) return;
    this.drivenAwake = true;
    driven.reset();
    driven.knobs.takeOver(linear.controls);
  }

  reset(): void {
    this.linear.reset();
    this.driven.reset();
    this.drivenAwake = this.driven.knobs.areRaised;
    this.linearAwake = !this.drivenAwake;
    this.fade.reset(this.drivenAwake);
  }

  run(samples: Float64Array[], share: Float64Array, sweep: Sweep, frames: number): void {
    if (!this.drivenAwake) this.linear.run(samples, share, sweep, frames);
    else if (!this.linearAwake) this.driven.run(samples, share, sweep, frames);
    else this.runBoth(samples, share, sweep, frames);
  }

  align(samples: Float64Array[], frames: number): void {
    if (!this.drivenAwake) return;
    if (!this.linearAwake) {
      this.driven.align(samples, frames);
      return;
    }
    const { copies, faded } = this;
    for (let c = 0; c < samples.length; c++) {
      for (let i = 0; i < frames; i++) {
        copies[c][i] = samples[c][i] * faded[i];
        samples[c][i] *= 1 - faded[i];
      }
    }
    this.driven.align(copies, frames);
    this.addCopies(samples, frames);
  }

  settle(): void {
    const { linear, driven, fade } = this;
    if (this.linearAwake) linear.settle();
    if (!this.drivenAwake) return;
    driven.settle();
    const wanted = driven.knobs.areRaised;
    if (fade.isDown && wanted) fade.up = true;
    if (fade.isUp && !wanted && driven.knobs.areFaint) {
      fade.up = false;
      if (!this.linearAwake) {
        linear.reset();
        linear.controls.takeOver(driven.controls);
      }
      this.linearAwake = true;
    }
    if (fade.isUp && linear.isSilent) this.linearAwake = false;
    if (fade.isDown && driven.isSilent) this.drivenAwake = false;
  }

  private runBoth(samples: Float64Array[], share: Float64Array, sweep: Sweep, frames: number): void {
    const { copies, linearShare, drivenShare } = this;
    const faded = (this.faded = this.fade.run(frames));
    for (let i = 0; i < frames; i++) {
      drivenShare[i] = share[i] * faded[i];
      linearShare[i] = share[i] * (1 - faded[i]);
    }
    for (let c = 0; c < samples.length; c++) copies[c].set(samples[c]);
    this.driven.run(copies, drivenShare, sweep, frames);
    this.linear.run(samples, linearShare, sweep, frames);
    this.addCopies(samples, frames);
  }

  private addCopies(samples: Float64Array[], frames: number): void {
    for (let c = 0; c < samples.length; c++) {
      const copy = this.copies[c];
      const sum = samples[c];
      for (let i = 0; i < frames; i++) sum[i] += copy[i];
    }
  }
}
