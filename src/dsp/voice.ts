import type { Envelope } from './modulation/envelope.js';
import { Filter } from './filter/linear.js';
import type { Lfo } from './modulation/lfo.js';
import { Modulation } from './modulation/modulation.js';
import { Smoother, type Smoothing } from './smoother.js';
import { NO_NOTE, SLOT } from './parameters/targets.js';

/** One sound: the filter with its modulation, mix and level. Two play at once while presets crossfade. */
export class Voice {
  readonly filter: Filter;
  readonly modulation: Modulation;
  /** One block for each channel. */
  readonly output: Float64Array[];
  private readonly mix: Smoother;
  private readonly level: Smoother;

  constructor(
    private readonly rate: number,
    channels: number,
    envelope: Envelope,
    lfo: Lfo,
    smoothing: Smoothing,
  ) {
    this.filter = new Filter(rate, channels, smoothing);
    this.modulation = new Modulation(envelope, lfo, smoothing);
    this.output = this.filter.channels.map(({ samples }) => samples);
    this.mix = new Smoother(smoothing);
    this.level = new Smoother(smoothing);
  }

  setTargets(targets: Float64Array): void {
    const { filter } = this;
    const note = targets[SLOT.note];
    const cutoffHz =
      targets[SLOT.sync] > 0 && note !== NO_NOTE
        ? targets[SLOT.ratio] * 440 * 2 ** ((note - 69) / 12)
        : targets[SLOT.cutoff];
    filter.theta.target = (Math.PI * cutoffHz) / this.rate;
    filter.d.target = 1 / targets[SLOT.q];
    filter.p.target = targets[SLOT.mode];
    filter.g.target = targets[SLOT.band];
    this.mix.target = targets[SLOT.mix];
    this.level.target = 10 ** (targets[SLOT.level] / 20);
    this.modulation.setTargets(targets);
  }

  reset(): void {
    this.filter.reset();
    this.modulation.reset();
    this.mix.reset();
    this.level.reset();
  }

  run(input: Float64Array[], frames: number): void {
    const { output } = this;
    for (let c = 0; c < output.length; c++) output[c].set(input[c]);
    this.modulation.run(frames);
    this.filter.run(this.modulation, frames);
    if (this.mix.isOne && this.level.isOne) return;
    const mix = this.mix.run(frames);
    const level = this.level.run(frames);
    for (let c = 0; c < output.length; c++) {
      const dry = input[c];
      const wet = output[c];
      for (let i = 0; i < frames; i++) wet[i] = (wet[i] * mix[i] + dry[i] * (1 - mix[i])) * level[i];
    }
  }

  settle(): void {
    this.filter.settle();
    this.modulation.settle();
    this.mix.settle();
    this.level.settle();
  }
}
