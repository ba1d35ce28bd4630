/** What the audio thread does with each period. The rules of dsp/block.ts hold here too. */

import { InputRouter } from '../../../dsp/input/input-router.js';
import { Meter } from '../../../dsp/analysis/meter.js';
import { TapWriter } from '../../../dsp/analysis/tap.js';
import { Processor, type Routing } from '../../../dsp/processor.js';
import { Ramp } from '../../../dsp/ramp.js';
import { Riff } from '../../../dsp/riff.js';
import { BLOCK } from '../../../dsp/block.js';
import { SLOT, SLOT_COUNT } from '../../../dsp/parameters/targets.js';
import { type Shared, SIGNAL, type TargetReader } from './shared.js';
import { CAPACITY_FRAMES } from '../device/stream.js';

const FADE_MS = 30;
/** After fading out, silence goes on for this many periods, so that the card's buffer has played the fade. */
const DRAIN_PERIODS = 4;

export class Player {
  readonly input: Float32Array;
  readonly output: Float32Array;
  private readonly rate: number;
  private readonly outputChannels: number;
  /** With no input channels, the riff is the input. */
  private readonly demo: boolean;
  private readonly riff: Riff;
  private readonly riffTargets = new Float64Array(SLOT_COUNT);
  private readonly router: InputRouter;
  private readonly processor: Processor;
  private readonly inputMeter: Meter;
  private readonly outputMeter: Meter;
  private readonly fade: Ramp;
  private drained = 0;

  constructor(
    routing: Routing,
    private readonly shared: Shared,
    private readonly reader: TargetReader,
  ) {
    const inputChannels = Math.max(1, routing.inputChannels);
    this.rate = routing.rate;
    this.outputChannels = routing.outputChannels;
    this.demo = routing.inputChannels === 0;
    this.input = new Float32Array(CAPACITY_FRAMES * inputChannels);
    this.output = new Float32Array(CAPACITY_FRAMES * this.outputChannels);
    this.riff = new Riff(this.rate);
    this.router = new InputRouter(this.rate, inputChannels, routing.findInput === true);
    shared.signals[SIGNAL.aloneInput] = 0;
    this.processor = new Processor({ ...routing, inputChannels }, new TapWriter(shared.tap));
    this.inputMeter = new Meter(this.rate, inputChannels, shared.inputPeaks);
    this.outputMeter = new Meter(this.rate, this.outputChannels, shared.outputPeaks);
    this.fade = new Ramp(this.rate, FADE_MS);
  }

  /** Takes up the knobs where they are, and fades in. */
  reset(): void {
    this.reader.poll();
    this.processor.reset(this.reader.targets);
    this.router.reset();
    this.riff.reset();
    this.riff.setTargets(this.reader.targets);
    this.fade.reset(false);
    this.drained = 0;
  }

  /** Turns `input` into `output`. Returns false once it was told to stop and has faded out. */
  play(frames: number): boolean {
    const { input, output, processor, fade } = this;
    const { signals } = this.shared;
    const changed = this.reader.poll();
    if (this.demo) this.playRiff(frames, changed);
    else if (changed) processor.setTargets(this.reader.targets);

    if (this.inputMeter.measure(input, frames)) signals[SIGNAL.inputClips] += 1;
    this.router.run(input, frames);
    const limited = processor.limited;
    processor.process(input, output, frames);
    fade.up = Atomics.load(signals, SIGNAL.stop) === 0;
    if (!fade.isUp) this.applyFade(frames);

    this.outputMeter.measure(output, frames);
    if (processor.limited !== limited) signals[SIGNAL.outputClips] += 1;
    this.publishReadings();
    if (fade.isDown) this.drained++;
    return this.drained <= DRAIN_PERIODS;
  }

  private playRiff(frames: number, changed: boolean): void {
    const { riff, riffTargets } = this;
    if (changed) riff.setTargets(this.reader.targets);
    riff.run(this.input, frames);
    riffTargets.set(this.reader.targets);
    riffTargets[SLOT.note] = riff.note;
    this.processor.setTargets(riffTargets);
  }

  private applyFade(frames: number): void {
    const { output, outputChannels } = this;
    for (let start = 0; start < frames; start += BLOCK) {
      const count = Math.min(BLOCK, frames - start);
      const gains = this.fade.run(count);
      for (let i = 0; i < count; i++) {
        for (let c = 0; c < outputChannels; c++) output[(start + i) * outputChannels + c] *= gains[i];
      }
    }
  }

  private publishReadings(): void {
    const { readings, signals } = this.shared;
    signals[SIGNAL.aloneInput] = this.router.finder.alone;
    signals[SIGNAL.routesAlone] = Number(this.router.routesAlone);
    this.processor.report(readings);
  }
}
