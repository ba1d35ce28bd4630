import { BLOCK, createBlock } from '../block.js';
import type { Envelope } from './envelope.js';
import type { Sweep } from '../filter/filter.js';
import type { Lfo } from './lfo.js';
import { Smoother, type Smoothing } from '../smoother.js';
import { SLOT } from '../parameters/targets.js';

/** Turns the envelope and the LFO, at their depths in octaves, into a factor on the cutoff. */
export class Modulation implements Sweep {
  readonly left = createBlock().fill(1);
  readonly right = createBlock();
  active = false;
  stereo = false;
  private readonly envelopeDepth: Smoother;
  private readonly lfoDepth: Smoother;

  constructor(
    private readonly envelope: Envelope,
    private readonly lfo: Lfo,
    smoothing: Smoothing,
  ) {
    this.envelopeDepth = new Smoother(smoothing);
    this.lfoDepth = new Smoother(smoothing);
  }

  get wantsLfo(): boolean {
    return !this.lfoDepth.isZero;
  }

  setTargets(targets: Float64Array): void {
    this.envelopeDepth.target = targets[SLOT['env.depth']];
    this.lfoDepth.target = targets[SLOT['lfo.depth']];
  }

  reset(): void {
    this.envelopeDepth.reset();
    this.lfoDepth.reset();
  }

  /** Call after the envelope and the LFO have run over the same frames. */
  run(frames: number): void {
    const { left, right, lfo } = this;
    const wasActive = this.active;
    this.active = this.wantsLfo || !this.envelopeDepth.isZero;
    this.stereo = this.wantsLfo && lfo.stereo;
    if (!this.active) {
      if (wasActive) for (let i = 0; i < BLOCK; i++) left[i] = 1;
      return;
    }
    const envelope = this.envelope.output;
    const envelopeDepth = this.envelopeDepth.run(frames);
    const lfoDepth = this.lfoDepth.run(frames);
    for (let i = 0; i < frames; i++) {
      const octaves = envelope[i] * envelopeDepth[i];
      left[i] = Math.exp(Math.LN2 * (octaves + lfo.left[i] * lfoDepth[i]));
      if (this.stereo) right[i] = Math.exp(Math.LN2 * (octaves + lfo.right[i] * lfoDepth[i]));
    }
  }

  settle(): void {
    this.envelopeDepth.settle();
    this.lfoDepth.settle();
  }
}
