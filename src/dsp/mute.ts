import { SLOT } from './parameters/targets.js';
import { Ramp } from './ramp.js';

const FADE_MS = 20;

/** Silences the output, bypassed or not, while `mute` or `tuner` is on. */
export class Mute {
  private readonly muted: Ramp;

  constructor(rate: number) {
    this.muted = new Ramp(rate, FADE_MS);
  }

  setTargets(targets: Float64Array): void {
    this.muted.up = targets[SLOT.mute] + targets[SLOT.tuner] > 0;
  }

  reset(): void {
    this.muted.reset(this.muted.up);
  }

  run(channels: Float64Array[], frames: number): void {
    if (this.muted.isDown) return;
    const muted = this.muted.run(frames);
    for (let c = 0; c < channels.length; c++) {
      const samples = channels[c];
      for (let i = 0; i < frames; i++) samples[i] -= samples[i] * muted[i];
    }
  }
}
