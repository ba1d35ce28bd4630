import { Ramp } from '../core/ramp';
import { BLOCK } from '../core/stream';
import { InputFinder } from './input-finder';

const FADE_MS: f64 = 50;

/** Puts an instrument that is alone on its card into the first two inputs, so that it comes out of both sides. */
export class InputRouter {
  readonly finder: InputFinder;
  private readonly fade: Ramp = new Ramp(FADE_MS);
  /** The channel that `fade` leads to. It stays while the fade goes back. */
  private source: i32 = 0;

  /** Unless `mayRoute`, the finder listens and the samples stay as they are. */
  constructor(
    private readonly channels: i32,
    private readonly mayRoute: bool,
  ) {
    this.finder = new InputFinder(channels);
  }

  /** Whether an input that is found alone goes to both sides. A source that has played in stereo is left so. */
  get routesAlone(): bool {
    return this.mayRoute && !this.finder.together;
  }

  reset(): void {
    this.finder.reset();
    this.fade.reset(false);
  }

  /** Changes the interleaved `samples` in place. */
  run(samples: StaticArray<f32>, frames: i32): void {
    const finder = this.finder;
    if (this.channels < 2) return;
    for (let start = 0; start < frames;) {
      const count = min(BLOCK, min(finder.untilWindow, frames - start));
      finder.run(samples, start, count);
      if (!this.fade.isDown) this.blend(samples, start, count);
      start += count;
      // The finder takes seconds to go from one input to another, so the fade is down by then.
      this.fade.up = this.routesAlone && finder.alone > 0;
      if (this.fade.up) this.source = finder.alone - 1;
    }
  }

  private blend(samples: StaticArray<f32>, start: i32, frames: i32): void {
    const share = this.fade.run(frames);
    for (let i = 0, at = start * this.channels; i < frames; i++, at += this.channels) {
      const routed = f64(samples[at + this.source]) * share.at(i);
      samples[at] = f32(routed + samples[at] * (1 - share.at(i)));
      samples[at + 1] = f32(routed + samples[at + 1] * (1 - share.at(i)));
    }
  }
}
