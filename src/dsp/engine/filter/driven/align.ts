import { add, mul, sub } from '../../core/pair';
import { Path } from '../../core/path';
import { forEachPair, Signal } from '../../core/signal';
import { Oversampler } from './oversampler';

/** Delays a dry signal as the driven circuit has just delayed the wet one, so that the two can be mixed. */
export class Align {
  private readonly oversamplers: StaticArray<Oversampler> = forEachPair<Oversampler>(() => new Oversampler());

  constructor(private readonly path: Path) {}

  reset(): void {
    for (let p = 0; p < this.oversamplers.length; p++) this.oversamplers[p].reset();
  }

  run(signal: Signal, frames: i32): void {
    if (!this.path.isLate) return;
    for (let p = 0; p < signal.length; p++) {
      const samples = signal[p];
      const oversampler = this.oversamplers[p];
      for (let i = 0; i < frames; i++) {
        const late = mul(samples[i], this.path.lateShare.bothAt(i));
        oversampler.up(late, 0, 0);
        samples[i] = add(sub(samples[i], late), oversampler.down());
      }
    }
  }

  settle(): void {
    if (!this.path.isLate) this.reset();
    else for (let p = 0; p < this.oversamplers.length; p++) this.oversamplers[p].settle();
  }
}
