import { both, Pair } from './pair';
import { BLOCK } from './stream';

/** A value for each frame of a block. One that does not move is stored, and so worked out, only once. */
export class Curve<T = f64> {
  readonly values: StaticArray<T> = new StaticArray<T>(BLOCK);
  private mask: i32 = 0;

  get moves(): bool {
    return this.mask !== 0;
  }

  at(frame: i32): T {
    return this.values[frame & this.mask];
  }

  hold(value: T): Curve<T> {
    this.mask = 0;
    this.values[0] = value;
    return this;
  }

  /** Returns how many of `values` the caller must write. */
  begin(moves: bool, frames: i32): i32 {
    this.mask = moves ? BLOCK - 1 : 0;
    return moves ? frames : 1;
  }
}

export function bothAt(curve: Curve, frame: i32): Pair {
  return both(curve.at(frame));
}

export function isHeldAt(curve: Curve, value: f64): bool {
  return !curve.moves && curve.at(0) === value;
}
