import { CAPACITY_FRAMES, Reading, Slot } from '../../../../build/engine/table';
import { Ramp } from '../core/ramp';
import { BLOCK, channels, rate } from '../core/stream';
import { goals } from '../core/targets';
import { BlockRunner } from '../block-runner';
import { InputRouter } from './input-router';
import { measure } from './meter';
import { Riff } from './riff';

const FADE_MS: f64 = 30;
/** After fading out, silence goes on for this many periods, so that the card's buffer has played the fade. */
const DRAIN_PERIODS: i32 = 4;
/** A count wraps here, where an f32 still holds it exactly. */
const COUNT_WRAP: f32 = 16777216;

/** What live audio adds to the processor: the demo's riff, finding the input, meters, and fading in and out. */
export class Player {
  /** For each frame of the last period: left and right of the input, then of the output. */
  readonly tap: StaticArray<f32> = new StaticArray<f32>(4 * CAPACITY_FRAMES);
  private readonly riff: Riff = new Riff();
  private readonly router: InputRouter;
  private readonly fade: Ramp = new Ramp(FADE_MS);
  private drained: i32 = 0;

  constructor(
    private readonly processor: BlockRunner,
    private readonly readings: StaticArray<f32>,
    private readonly isDemo: bool,
    findsInput: bool,
  ) {
    this.router = new InputRouter(processor.inputChannels, findsInput);
  }

  reset(): void {
    this.processor.reset();
    this.router.reset();
    this.riff.reset();
    this.riff.aim();
    this.fade.reset(false);
    this.drained = 0;
  }

  /** Returns false once it was told to stop and has faded out. */
  play(frames: i32, hasNewGoals: bool, stops: bool): bool {
    const processor = this.processor;
    const readings = this.readings;
    const limiter = processor.chain.limiter;
    // A mark of the beat has waited for this period, for half of one on average.
    if (hasNewGoals) goals[Slot.beat] += (frames * goals[Slot.tempo]) / (2 * 60 * rate);
    if (this.isDemo) this.playRiff(frames, hasNewGoals);
    else if (hasNewGoals) processor.aim();

    if (measure(processor.input, processor.inputChannels, frames, readings, Reading.inputPeaks))
      this.count(Reading.inputClips);
    this.router.run(processor.input, frames);
    limiter.acted = false;
    processor.run(frames);
    this.fillTap(frames);
    this.fade.up = !stops;
    if (!this.fade.isUp) this.applyFade(frames);

    measure(processor.output, channels, frames, readings, Reading.outputPeaks);
    if (limiter.acted && !processor.chain.bypass.isOn) this.count(Reading.outputClips);
    readings[Reading.aloneInput] = f32(this.router.finder.alone);
    readings[Reading.routesAlone] = this.router.routesAlone ? 1 : 0;
    processor.report(readings);
    if (this.fade.isDown) this.drained++;
    return this.drained <= DRAIN_PERIODS;
  }

  private count(reading: Reading): void {
    this.readings[reading] = (this.readings[reading] + 1) % COUNT_WRAP;
  }

  private playRiff(frames: i32, hasNewGoals: bool): void {
    if (hasNewGoals) this.riff.aim();
    this.riff.run(this.processor.input, frames);
    goals[Slot.note] = this.riff.note;
    this.processor.aim();
  }

  private fillTap(frames: i32): void {
    const processor = this.processor;
    const last = channels - 1;
    for (let i = 0; i < frames; i++) {
      this.tap[4 * i] = heard(processor.input[i * processor.inputChannels + processor.feeds[0]]);
      this.tap[4 * i + 1] = heard(processor.input[i * processor.inputChannels + processor.feeds[last]]);
      this.tap[4 * i + 2] = processor.output[i * channels];
      this.tap[4 * i + 3] = processor.output[i * channels + last];
    }
  }

  private applyFade(frames: i32): void {
    const output = this.processor.output;
    for (let start = 0; start < frames; start += BLOCK) {
      const count = min(BLOCK, frames - start);
      const gains = this.fade.run(count);
      for (let at = 0; at < count * channels; at++)
        output[start * channels + at] *= f32(gains.at(at / channels));
    }
  }
}

function heard(sample: f32): f32 {
  return isFinite(sample) ? sample : 0;
}
