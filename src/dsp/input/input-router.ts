import { BLOCK } from '../block.js';
import { Ramp } from '../ramp.js';
import { InputFinder } from './input-finder.js';

const FADE_MS = 50;

/** Puts an instrument that is alone on its card into the first two inputs, so that it comes out of both sides. */
export class InputRouter {
  readonly finder: InputFinder;
  private readonly fade: Ramp;
  /** The channel that `fade` leads to. It stays while the fade goes back. */
  private source = 0;

  /** Unless `mayRoute`, the finder listens and the samples stay as they are. */
  constructor(
    rate: number,
    private readonly channels: number,
    private readonly mayRoute: boolean,
  ) {
    this.finder = new InputFinder(rate, channels);
    this.fade = new Ramp(rate, FADE_MS);
  }

  /** Whether an input that is found alone goes to both sides. A source that has played in stereo is left so. */
  get routesAlone(): boolean {
    return this.mayRoute && !this.finder.together;
  }

  reset(): void {
    this.finder.reset();
    this.fade.reset(false);
  }

  /** Changes the interleaved `samples` in place. */
  run(samples: Float32Array, frames: number): void {
    const { finder, fade } = this;
    if (this.channels < 2) return;
    for (let start = 0; start < frames;) {
      const count = Math.min(BLOCK, finder.untilWindow, frames - start);
      finder.run(samples, start, count);
      if (!fade.isDown) this.blend(samples, start, count);
      start += count;
      // The finder takes seconds to go from one input to another, so the fade is down by then.
      fade.up = this.routesAlone && finder.alone > 0;
      if (fade.up) this.source = finder.alone - 1;
    }
  }

  private blend(samples: Float32Array, start: number, frames: number): void {
    const { channels, source } = this;
    const share = this.fade.run(frames);
    for (let i = 0, at = start * channels; i < frames; i++, at += channels) {
      const routed = samples[at + source] * share[i];
      samples[at] = routed + samples[at] * (1 - share[i]);
      samples[at + 1] = routed + samples[at + 1] * (1 - share[i]);
    }
  }
}
