import { Offset } from '../analysis/offset.js';
import { createBlock, TINY } from '../block.js';
import { Smoother, type Smoothing } from '../smoother.js';
import { SLOT } from '../parameters/targets.js';

/** At 0 dB sensitivity, a guitar recorded at −20 dBFS RMS swings the envelope across its middle. */
const GAIN = 5;

/** Follows how hard the instrument is played, from 0 toward 1. DC at the input does not count. */
export class Envelope {
  /** The envelope over the last block. */
  readonly output = createBlock();
  private level = NaN;
  private attack = NaN;
  private release = NaN;
  private readonly gain: Smoother;
  private readonly offsets: Offset[];

  constructor(
    private readonly rate: number,
    channels: number,
    smoothing: Smoothing,
  ) {
    this.gain = new Smoother(smoothing);
    this.offsets = Array.from({ length: channels }, () => new Offset(rate));
  }

  setTargets(targets: Float64Array): void {
    this.gain.target = GAIN * 10 ** ((targets[SLOT['env.sensitivity']] + targets[SLOT.trim]) / 20);
    this.attack = 1 - Math.exp(-1000 / (targets[SLOT['env.attack']] * this.rate));
    this.release = 1 - Math.exp(-1000 / (targets[SLOT['env.release']] * this.rate));
  }

  reset(): void {
    this.level = 0;
    this.gain.reset();
    for (let c = 0; c < this.offsets.length; c++) this.offsets[c].reset();
  }

  run(input: Float64Array[], frames: number): void {
    const { output, attack, release } = this;
    const gain = this.gain.run(frames);
    let { level } = this;
    for (let i = 0; i < frames; i++) output[i] = 0;
    for (let c = 0; c < input.length; c++) this.offsets[c].run(input[c], output, frames);
    for (let i = 0; i < frames; i++) {
      const rise = output[i] - level;
      level += rise * (rise > 0 ? attack : release);
      // Bends toward 1 rather than clipping, so the hardest notes still differ.
      const x = level * gain[i];
      output[i] = x / Math.sqrt(1 + x * x);
    }
    this.level = level;
  }

  settle(): void {
    this.gain.settle();
    for (let c = 0; c < this.offsets.length; c++) this.offsets[c].settle();
    if (this.level < TINY) this.level = 0;
  }
}
