import { CAPACITY_FRAMES, Reading } from '../../../build/engine/table';
import { Chain } from './chain';
import { left, pair, right, size } from './core/pair';
import { BLOCK, channels } from './core/stream';
import { glide, takeGoals } from './core/targets';

/** +120 dBFS. Beyond it, or not a number, a sample is damage and counts as silence. */
const LOUDEST: f64 = 1e6;

/** Takes interleaved samples through the chain, in its blocks. */
export class BlockRunner {
  readonly chain: Chain = new Chain();
  readonly input: StaticArray<f32>;
  readonly output: StaticArray<f32> = new StaticArray<f32>(CAPACITY_FRAMES * channels);
  /** For each output channel, the input channel that feeds it. */
  readonly feeds: StaticArray<i32> = new StaticArray<i32>(channels);
  private untilSettle: i32 = BLOCK;

  /** `input` is the one input, counted from 1, that feeds every output. With 0 each output has its own. */
  constructor(
    readonly inputChannels: i32,
    input: i32,
  ) {
    this.input = new StaticArray<f32>(CAPACITY_FRAMES * inputChannels);
    for (let c = 0; c < channels; c++) this.feeds[c] = input > 0 ? input - 1 : c % inputChannels;
  }

  /** Starts from silence, with every parameter already at its target. */
  reset(): void {
    this.untilSettle = BLOCK;
    takeGoals(true);
    this.chain.stages.aim();
    this.chain.stages.reset();
  }

  aim(): void {
    takeGoals(false);
    this.chain.stages.aim();
  }

  run(frames: i32): void {
    const stages = this.chain.stages;
    for (let start = 0; start < frames;) {
      const count = min(this.untilSettle, frames - start);
      this.read(start, count);
      stages.run(count);
      this.write(start, count);
      start += count;
      this.untilSettle -= count;
      if (this.untilSettle > 0) continue;
      this.untilSettle = BLOCK;
      stages.settle();
      if (glide()) stages.aim();
    }
  }

  report(readings: StaticArray<f32>): void {
    const chain = this.chain;
    const path = chain.sounds.current.path;
    readings[Reading.cutoffHz] = f32(path.cutoffHz);
    readings[Reading.envelope] = f32(chain.sources.envelope.value);
    readings[Reading.delayFrames] = chain.bypass.isOn ? 0 : f32(path.delayFrames);
    readings[Reading.pitchHz] = f32(chain.sources.follower.pitchHz);
    readings[Reading.trigger] = f32(chain.sources.trigger.value);
    readings[Reading.onsets] = f32(chain.sources.notes.count);
    readings[Reading.step] = f32(chain.sources.steps.index);
    readings[Reading.gate] = f32(chain.gate.gain);
    readings[Reading.resting] = chain.bypass.rests ? 1 : 0;
    for (let n = 0; n < path.slotOffsets.length; n++) readings[Reading.slots + n] = f32(path.slotOffsets[n]);
  }

  private read(start: i32, frames: i32): void {
    const input = this.input;
    const stride = this.inputChannels;
    for (let c = 0; c < channels; c += 2) {
      const samples = this.chain.input[c >> 1];
      const isPaired = c + 1 < channels;
      const first = this.feeds[c];
      const second = this.feeds[isPaired ? c + 1 : c];
      const loudest = pair(LOUDEST, isPaired ? LOUDEST : -1);
      for (let i = 0, at = start * stride; i < frames; i++, at += stride) {
        const x = pair(input[at + first], input[at + second]);
        samples[i] = v128.and(x, f64x2.le(size(x), loudest));
      }
    }
  }

  private write(start: i32, frames: i32): void {
    const output = this.output;
    for (let c = 0; c < channels; c += 2) {
      const samples = this.chain.output[c >> 1];
      const stride = channels;
      // A channel that is alone is written twice.
      const next = c + 1 < channels ? 1 : 0;
      for (let i = 0, at = start * stride + c; i < frames; i++, at += stride) {
        output[at + next] = f32(right(samples[i]));
        output[at] = f32(left(samples[i]));
      }
    }
  }
}
