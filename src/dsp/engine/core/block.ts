import { Pair, pair } from './pair';
import { BLOCK } from './stream';

/** A number for each frame. */
export type Block = StaticArray<f64>;

export function createBlock(): Block {
  return new StaticArray<f64>(BLOCK);
}

/**
 * Frames `i` and `i + 1`, for an even `i`. Work that does not depend on the frame before takes two frames at a time.
 * After an odd count that is one too many, for which a block has room.
 */
export function twoOf(block: Block, i: i32): Pair {
  return changetype<StaticArray<Pair>>(block)[i >> 1];
}

export function setTwo(block: Block, i: i32, two: Pair): void {
  changetype<StaticArray<Pair>>(block)[i >> 1] = two;
}

export function fill(block: Block, value: f64, frames: i32): void {
  for (let i = 0; i < frames; i += 2) setTwo(block, i, f64x2.splat(value));
}

/** A block for the left channels and one for the right. Unless they differ, those are one and the same. */
export class Sides {
  left: Block = createBlock();
  right: Block = this.left;
  private readonly spare: Block = createBlock();

  get differ(): bool {
    return this.right !== this.left;
  }

  /** Says whether the caller is about to write both. */
  part(differ: bool): void {
    this.right = differ ? this.spare : this.left;
  }

  at(frame: i32): Pair {
    return pair(this.left[frame], this.right[frame]);
  }
}
