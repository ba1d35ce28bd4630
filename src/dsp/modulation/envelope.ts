import { createBlock, findPeaks, TINY } from '../block.js';
import { Smoother, type Smoothing } from '../smoother.js';
import { SLOT } from '../parameters/targets.js';

/** At 0 dB sensitivity, a guitar recorded at −20 dBFS RMS swings the envelope across its middle. */
const GAIN = 5;

/** Follows how hard the instrument is played, from 0 toward 1. */
export class Envelope {
  /** The envelope over the last block. */
  readonly output = createBlock();
  private level = NaN;
  private attack = NaN;
  private release = NaN;
  private readonly gain: Smoother;

  constructor(
    private readonly rate: number,
    smoothing: Smoothing,
  ) {
    this.gain = new Smoother(smoothing);
  }

  setTargets(targets: Float64Array): void {
    this.gain.target = GAIN * 10 ** (targets[SLOT['env.sensitivity']] / 20);
    this.attack = 1 - Math.exp(-1000 / (targets[SLOT['env.attack']] * this.rate));
    this.release = 1 - Math.exp(-1000 / (targets[SLOT['env.release']] * this.rate));
  }

  reset(): void {
    this.level = 0;
    this.gain.reset();
  }

  run(input: Float64Array[], frames: number): void {
    const { output, attack, release } = this;
    const gain = this.gain.run(frames);
    let { level } = this;
    findPeaks(input, output, frames);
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
    if (this.level < TINY) this.level = 0;
  }
}
