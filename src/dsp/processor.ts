import { Follower } from './analysis/follower.js';
import { READING } from './analysis/readings.js';
import type { TapWriter } from './analysis/tap.js';
import { BLOCK, createBlocks } from './block.js';
import { MAX_CUTOFF_OF_RATE, MIN_CUTOFF_HZ } from './filter/filter.js';
import { Envelope } from './modulation/envelope.js';
import { Lfo } from './modulation/lfo.js';
import { Mute } from './mute.js';
import { Limiter } from './output/limiter.js';
import { Ramp } from './ramp.js';
import { Smoothing } from './smoother.js';
import { SLOT, SLOT_COUNT } from './parameters/targets.js';
import { Voice } from './voice.js';

export interface Routing {
  rate: number;
  inputChannels: number;
  outputChannels: number;
  /** The one input, counted from 1, that feeds every output. Without it each output has its own. */
  input?: number | undefined;
  /** For the Player: an instrument that is alone on the inputs goes to every output. */
  findInput?: boolean;
  /** For a file: an oscillation goes on however long the input is silent. */
  offline?: boolean;
}

const BYPASS_MS = 20;
const RECALL_MS = 50;
/** +120 dBFS. Beyond it, or not a number, a sample is damage and counts as silence. */
const LOUDEST = 1e6;

/** The whole signal path, live and offline: routing, filter, mix, level, limiter, bypass and mute. */
export class Processor {
  readonly envelope: Envelope;
  voice: Voice;
  /** How many blocks the limiter has turned down. It wraps. */
  limited = 0;
  private readonly rate: number;
  private readonly inputChannels: number;
  /** For each output channel, the input channel that feeds it. */
  private readonly sources: Int32Array;
  private readonly dry: Float64Array[];
  private readonly targets = new Float64Array(SLOT_COUNT);
  private readonly smoothing = new Smoothing();
  private readonly follower: Follower;
  private readonly mute: Mute;
  private readonly lfo: Lfo;
  private readonly limiter: Limiter;
  private readonly bypass: Ramp;
  private readonly recall: Ramp;
  private leaving: Voice;
  private recalling = false;
  private recalls = NaN;
  private untilSettle = BLOCK;
  /** Where the last frame lies in its block. */
  private lastFrame = 0;

  constructor(
    { rate, inputChannels, outputChannels, input, offline = false }: Routing,
    private readonly tap?: TapWriter,
  ) {
    this.rate = rate;
    this.inputChannels = inputChannels;
    this.sources = Int32Array.from({ length: outputChannels }, (_, c) =>
      input ? input - 1 : c % inputChannels,
    );
    this.dry = createBlocks(outputChannels);
    this.envelope = new Envelope(rate, outputChannels, this.smoothing);
    this.follower = new Follower(rate, outputChannels);
    this.mute = new Mute(rate);
    this.lfo = new Lfo(rate, this.smoothing);
    [this.voice, this.leaving] = Array.from(
      { length: 2 },
      () => new Voice(rate, outputChannels, this.envelope, this.lfo, this.follower, this.smoothing, offline),
    );
    this.limiter = new Limiter(rate, outputChannels);
    this.bypass = new Ramp(rate, BYPASS_MS);
    this.recall = new Ramp(rate, RECALL_MS);
  }

  /** Starts from silence, with every parameter already at its target. Call it before `process`. */
  reset(targets: Float64Array): void {
    this.recalling = false;
    this.recalls = targets[SLOT.recalls];
    this.untilSettle = BLOCK;
    this.follower.reset();
    this.setTargets(targets);
    this.mute.reset();
    this.envelope.reset();
    this.lfo.reset();
    this.voice.reset();
    this.limiter.reset();
    this.bypass.reset(this.bypass.up);
  }

  /** The parameters glide toward these from the next frame on. Each must be within its range. */
  setTargets(targets: Float64Array): void {
    this.targets.set(targets);
    this.applyTargets();
  }

  /** Both arrays are interleaved. They may be one and the same if their channel counts are. */
  process(input: Float32Array, output: Float32Array, frames: number): void {
    for (let start = 0; start < frames;) {
      const count = Math.min(this.untilSettle, frames - start);
      this.read(input, start, count);
      this.run(count);
      this.mute.run(this.voice.output, count);
      this.tap?.copy(this.dry, this.voice.output, count);
      this.write(output, start, count);
      this.lastFrame = count - 1;
      start += count;
      this.untilSettle -= count;
      if (this.untilSettle === 0) this.settle();
    }
  }

  /** Writes each READING. */
  report(readings: Float32Array): void {
    const { voice, rate, lastFrame } = this;
    const cutoffHz = (voice.filter.controls.theta.value * voice.modulation.left[lastFrame] * rate) / Math.PI;
    readings[READING.cutoffHz] = Math.min(MAX_CUTOFF_OF_RATE * rate, Math.max(MIN_CUTOFF_HZ, cutoffHz));
    readings[READING.envelope] = this.envelope.output[lastFrame];
    readings[READING.delayFrames] = voice.filter.delayFrames * (1 - this.targets[SLOT.bypass]);
    readings[READING.pitchHz] = this.follower.pitchHz;
  }

  /**
   * A preset starts a fresh voice and crossfades to it. Gliding there would pass through sounds that
   * neither preset has: from a high q and a low band to their opposites lies a loud peak.
   */
  private applyTargets(): void {
    const { targets } = this;
    const recalled = targets[SLOT.recalls] !== this.recalls;
    this.bypass.up = targets[SLOT.bypass] > 0;
    this.mute.setTargets(targets);
    // A second recall waits for the end of the first.
    if (recalled && this.recalling) return;
    this.smoothing.pole = Math.exp(-1000 / (targets[SLOT.smoothing] * this.rate));
    this.envelope.setTargets(targets);
    this.follower.setTargets(targets);
    this.lfo.setTargets(targets);
    if (recalled) {
      const fresh = this.leaving;
      this.leaving = this.voice;
      this.voice = fresh;
      this.recalls = targets[SLOT.recalls];
      this.recalling = true;
      this.recall.reset(false);
      this.recall.up = true;
    }
    this.voice.setTargets(targets);
    if (recalled) this.voice.reset();
  }

  private read(input: Float32Array, start: number, frames: number): void {
    const { dry, inputChannels } = this;
    for (let c = 0; c < dry.length; c++) {
      const samples = dry[c];
      let at = start * inputChannels + this.sources[c];
      for (let i = 0; i < frames; i++, at += inputChannels) {
        const x = input[at];
        samples[i] = Math.abs(x) <= LOUDEST ? x : 0;
      }
    }
  }

  private run(frames: number): void {
    const { dry, voice, recalling } = this;
    this.envelope.run(dry, frames);
    this.follower.run(dry, frames);
    this.lfo.run(frames, voice.modulation.wantsLfo || (recalling && this.leaving.modulation.wantsLfo));
    if (recalling) this.crossfadeVoices(frames);
    else voice.run(dry, frames);
    this.limiter.run(voice.output, frames);
    if (this.limiter.acted && !this.bypass.up) this.limited = (this.limited + 1) & 0x3fffffff;
    if (this.bypass.isDown) return;
    const bypassed = this.bypass.run(frames);
    for (let c = 0; c < dry.length; c++) {
      const input = dry[c];
      const wet = voice.output[c];
      for (let i = 0; i < frames; i++) wet[i] = wet[i] * (1 - bypassed[i]) + input[i] * bypassed[i];
    }
  }

  /** The new voice fades in ahead of its filter, which a sudden start would set ringing. */
  private crossfadeVoices(frames: number): void {
    const { dry, voice, leaving } = this;
    const share = this.recall.run(frames);
    voice.run(dry, frames, share);
    leaving.run(dry, frames);
    for (let c = 0; c < dry.length; c++) {
      for (let i = 0; i < frames; i++) voice.output[c][i] += leaving.output[c][i] * (1 - share[i]);
    }
  }

  private write(output: Float32Array, start: number, frames: number): void {
    const channels = this.voice.output;
    for (let c = 0; c < channels.length; c++) {
      const samples = channels[c];
      let at = start * channels.length + c;
      for (let i = 0; i < frames; i++, at += channels.length) output[at] = samples[i];
    }
  }

  private settle(): void {
    this.untilSettle = BLOCK;
    this.envelope.settle();
    this.lfo.settle();
    if (this.follower.settle()) this.voice.retune();
    this.voice.settle();
    if (!this.recalling) return;
    this.leaving.settle();
    if (!this.recall.isUp) return;
    this.recalling = false;
    this.applyTargets();
  }
}
