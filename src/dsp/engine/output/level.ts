import { Slot } from '../../../../build/engine/table';
import { Smoother, Domain } from '../core/bank';
import { Path } from '../core/path';
import { scale } from '../core/signal';
import { Stage } from '../core/stage';

export class Level extends Stage {
  private readonly gain: Smoother;

  constructor(private readonly path: Path) {
    super();
    this.gain = path.bank.row(Slot.level, Domain.gain);
  }

  run(frames: i32): void {
    scale(this.path.wet, this.path.wet, this.gain, frames);
  }
}
