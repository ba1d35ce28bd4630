import { Block, createBlock } from '../core/block';
import { TINY } from '../core/maths';
import { sampleOf, Signal } from '../core/signal';
import { BLOCK, channels, rate } from '../core/stream';

const LOUDNESS_SECONDS: f64 = 0.05;
/** Another channel takes over once it is 6 dB louder. */
const TAKEOVER_POWER: f64 = 4;

/** Listens to one channel, the loudest, since a mix of two could cancel or hold a second instrument. */
export class Loudest {
  private channel: i32 = 0;
  private readonly heard: Block = createBlock();
  private readonly loudness: StaticArray<f64> = new StaticArray<f64>(channels);
  private readonly pole: f64 = Math.exp(-f64(BLOCK) / (LOUDNESS_SECONDS * rate));

  constructor(private readonly input: Signal) {}

  reset(): void {
    this.channel = 0;
    this.loudness.fill(0);
  }

  read(frames: i32): Block {
    const input = this.input;
    const heard = this.heard;
    for (let i = 0; i < frames; i++) heard[i] = sampleOf(input, this.channel, i);
    for (let c = 0; c < channels && channels > 1; c++) {
      let loudness = this.loudness[c];
      for (let i = 0; i < frames; i++) loudness += sampleOf(input, c, i) * sampleOf(input, c, i);
      this.loudness[c] = loudness;
    }
    return heard;
  }

  settle(): void {
    const loudness = this.loudness;
    for (let c = 0; c < channels; c++) loudness[c] = loudness[c] * this.pole + TINY;
    for (let c = 0; c < channels; c++)
      if (loudness[c] > TAKEOVER_POWER * loudness[this.channel]) this.channel = c;
  }
}
