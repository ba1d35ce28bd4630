import { Slot } from '../../../../build/engine/table';
import { Smoother } from '../core/bank';
import { Curve } from '../core/curve';
import { Path } from '../core/path';
import { addTo, createSignal, scale, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { Align } from '../filter/driven/align';

/** Adds the dry signal. That is turned up ahead of its delay, so that the delay can start from empty without a click. */
export class Mix extends Stage {
  private readonly mix: Smoother;
  private readonly align: Align;
  private readonly dry: Signal = createSignal();
  private readonly dryShare: Curve = new Curve();

  constructor(private readonly path: Path) {
    super();
    this.mix = path.bank.row(Slot.mix);
    this.align = new Align(path);
  }

  reset(): void {
    this.align.reset();
  }

  run(frames: i32): void {
    if (this.mix.isHeldAt(1)) return;
    const path = this.path;
    const dryShare = this.dryShare.begin(path.share.moves || this.mix.moves);
    for (let i = 0; i < frames; i++) dryShare[i] = path.share.at(i) * (1 - this.mix.at(i));
    scale(this.dry, path.dry, this.dryShare, frames);
    this.align.run(this.dry, frames);
    scale(path.wet, path.wet, this.mix, frames);
    addTo(path.wet, this.dry, frames);
  }

  settle(): void {
    if (!this.mix.isHeldAt(1)) this.align.settle();
  }
}
