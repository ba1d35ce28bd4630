import type { Smoothing } from '../../smoother.js';
import type { Controls, Filter, Setting, Sweep } from '../filter.js';
import { Channel } from './channel.js';
import { Coefficients, stepCircuit } from './circuit.js';
import { HowlGuard } from './howl-guard.js';
import { DrivenKnobs, ONSET_DAMPING } from './knobs.js';
import { delayFramesAt, factorAt } from './oversampler.js';

/** The circuit with its input stage and its diodes, oversampled. */
export class DrivenFilter implements Filter {
  readonly delayFrames: number;
  readonly controls: Controls;
  readonly knobs: DrivenKnobs;
  readonly channels: Channel[];
  /** How many channels the last block had to compute. */
  computed = 0;
  private readonly factor: number;
  private readonly left: Coefficients;
  private readonly right: Coefficients;
  private readonly guard: HowlGuard;
  /** The numbers of the channels to compute. */
  private readonly distinct: Int32Array;

  constructor(rate: number, channels: number, smoothing: Smoothing) {
    this.delayFrames = Math.round(delayFramesAt(rate));
    this.factor = factorAt(rate);
    this.knobs = new DrivenKnobs(rate, smoothing);
    this.controls = this.knobs.controls;
    this.left = new Coefficients(this.factor);
    this.right = new Coefficients(this.factor);
    this.channels = Array.from({ length: channels }, () => new Channel(rate, this.left));
    this.guard = new HowlGuard(rate, this.controls.d);
    this.distinct = new Int32Array(channels);
  }

  get isSilent(): boolean {
    for (let c = 0; c < this.channels.length; c++) if (!this.channels[c].isSilent) return false;
    return true;
  }

  setTargets(setting: Setting): void {
    this.knobs.setTargets(setting);
    this.guard.setTargets(setting);
  }

  reset(): void {
    this.guard.reset();
    this.knobs.reset();
    for (let c = 0; c < this.channels.length; c++) this.channels[c].reset();
  }

  run(samples: Float64Array[], share: Float64Array, sweep: Sweep, frames: number): void {
    const { channels, knobs, distinct, left, right } = this;
    this.guard.listen(samples, frames);
    knobs.listen(samples, frames);
    knobs.run(share, frames);
    left.derive(knobs, sweep.left, frames);
    if (sweep.stereo && channels.length > 1) right.derive(knobs, sweep.right, frames);
    const count = this.findDistinct(samples, sweep.stereo, frames);
    for (let n = 0; n < count; n++) {
      const c = distinct[n];
      channels[c].coefficients = sweep.stereo && c & 1 ? right : left;
      channels[c].wet.up(samples[c], knobs, frames);
    }
    for (let n = 0; n < count; n += 2) {
      stepCircuit(channels[distinct[n]], channels[distinct[Math.min(n + 1, count - 1)]], this.factor, frames);
    }
    for (let c = 0; c < channels.length; c++) {
      if (c > 0 && channels[c].isTwin) {
        samples[c].set(samples[0]);
        channels[c].copy(channels[0]);
      } else channels[c].wet.down(samples[c], frames);
    }
    this.computed = count;
  }

  align(samples: Float64Array[], frames: number): void {
    for (let c = 0; c < samples.length; c++) this.channels[c].align(samples[c], frames);
  }

  settle(): void {
    const { channels } = this;
    this.guard.settle();
    this.knobs.settle();
    const sings = this.controls.d.value < ONSET_DAMPING;
    for (let c = 0; c < channels.length; c++) {
      const channel = channels[c];
      channel.settle();
      if (sings) channel.seed();
      if (!channel.isTwin) channel.approach(channels[0]);
    }
  }

  /** A channel with the first one's state, input and sweep would give the same output, to the bit. */
  private findDistinct(samples: Float64Array[], stereo: boolean, frames: number): number {
    const { channels, distinct } = this;
    const first = samples[0];
    let count = 1;
    for (let c = 1; c < channels.length; c++) {
      const own = samples[c];
      let isTwin = channels[c].isTwin && !(stereo && (c & 1) === 1);
      for (let i = 0; isTwin && i < frames; i++) isTwin = own[i] === first[i];
      channels[c].isTwin = isTwin;
      if (!isTwin) distinct[count++] = c;
    }
    return count;
  }
}
