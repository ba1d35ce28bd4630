import { Block, createBlock, fill } from './block';
import { both, Pair } from './pair';
import { BLOCK } from './stream';

/** A control's value for each frame of a block. */
export class Curve {
  readonly values: Block = createBlock();
  /** False promises that they are all the same, which spares some stages work. */
  moves: bool = false;

  at(frame: i32): f64 {
    return this.values[frame];
  }

  bothAt(frame: i32): Pair {
    return both(this.values[frame]);
  }

  isHeldAt(value: f64): bool {
    return !this.moves && this.values[0] === value;
  }

  hold(value: f64): Curve {
    this.moves = false;
    fill(this.values, value, BLOCK);
    return this;
  }

  /** Returns the values, for the caller to write. */
  begin(moves: bool): Block {
    this.moves = moves;
    return this.values;
  }
}
