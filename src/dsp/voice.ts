import type { Follower } from './analysis/follower.js';
import { applyGains, createBlocks } from './block.js';
import { type Filter, Setting, WHOLE } from './filter/filter.js';
import { Handover } from './filter/handover.js';
import { Poles } from './filter/poles.js';
import type { Envelope } from './modulation/envelope.js';
import type { Lfo } from './modulation/lfo.js';
import { Modulation } from './modulation/modulation.js';
import { AutoLevel } from './output/auto-level.js';
import { SLOT } from './parameters/targets.js';
import { Smoother, type Smoothing } from './smoother.js';

/** One sound: the filter with its modulation, mix and level. Two play at once while presets crossfade. */
export class Voice {
  readonly filter: Filter;
  readonly modulation: Modulation;
  /** One block for each channel. */
  readonly output: Float64Array[];
  private readonly setting = new Setting();
  private readonly dry: Float64Array[];
  private readonly mix: Smoother;
  private readonly autoLevel: AutoLevel;
  private readonly level: Smoother;
  /** The cutoff without a note, and its ratio to a note, which is 0 while `sync` is off. */
  private restingHz = NaN;
  private ratio = NaN;

  constructor(
    rate: number,
    channels: number,
    envelope: Envelope,
    lfo: Lfo,
    private readonly follower: Follower,
    smoothing: Smoothing,
    offline: boolean,
  ) {
    this.setting.offline = offline;
    this.filter = new Poles(new Handover(rate, channels, smoothing), rate, channels, smoothing);
    this.modulation = new Modulation(envelope, lfo, smoothing);
    this.output = createBlocks(channels);
    this.dry = createBlocks(channels);
    this.mix = new Smoother(smoothing);
    this.autoLevel = new AutoLevel(rate, channels);
    this.level = new Smoother(smoothing);
  }

  setTargets(targets: Float64Array): void {
    const { setting } = this;
    this.restingHz = targets[SLOT.cutoff];
    this.ratio = targets[SLOT.ratio] * targets[SLOT.sync];
    setting.q = targets[SLOT.q];
    setting.mode = targets[SLOT.mode];
    setting.band = targets[SLOT.band];
    setting.driveDb = targets[SLOT.drive];
    setting.trimDb = targets[SLOT.trim];
    setting.regen = targets[SLOT.regen];
    setting.fourPoles = targets[SLOT.poles] > 0;
    setting.keyDown = targets[SLOT.gate] > 0;
    this.retune();
    this.mix.target = targets[SLOT.mix];
    this.autoLevel.setTargets(targets);
    this.level.target = 10 ** (targets[SLOT.level] / 20);
    this.modulation.setTargets(targets);
  }

  /** Takes up the follower's note. */
  retune(): void {
    const { restingHz } = this;
    const syncedHz = this.ratio * this.follower.pitchHz;
    this.setting.cutoffHz = syncedHz > 0 ? syncedHz : restingHz;
    this.filter.setTargets(this.setting);
  }

  reset(): void {
    this.filter.reset();
    this.modulation.reset();
    this.mix.reset();
    this.autoLevel.reset();
    this.level.reset();
  }

  /** `share` fades the input in, ahead of the filter but after its saturation. */
  run(input: Float64Array[], frames: number, share = WHOLE): void {
    const { output } = this;
    for (let c = 0; c < output.length; c++) output[c].set(input[c]);
    this.modulation.run(frames);
    this.filter.run(output, share, this.modulation, frames);
    if (!this.mix.isOne) this.mixDry(input, share, frames);
    this.autoLevel.run(input, share, output, frames);
    if (!this.level.isOne) applyGains(output, this.level.run(frames), frames);
  }

  settle(): void {
    this.filter.settle();
    this.modulation.settle();
    this.mix.settle();
    this.autoLevel.settle();
    this.level.settle();
  }

  /** The dry signal is turned up ahead of its delay, so that the delay can start from empty without a click. */
  private mixDry(input: Float64Array[], share: Float64Array, frames: number): void {
    const { dry, output } = this;
    const mix = this.mix.run(frames);
    for (let c = 0; c < dry.length; c++) {
      const from = input[c];
      const to = dry[c];
      for (let i = 0; i < frames; i++) to[i] = from[i] * share[i] * (1 - mix[i]);
    }
    this.filter.align(dry, frames);
    for (let c = 0; c < dry.length; c++) {
      const from = dry[c];
      const wet = output[c];
      for (let i = 0; i < frames; i++) wet[i] = wet[i] * mix[i] + from[i];
    }
  }
}
