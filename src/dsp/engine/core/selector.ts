import { Block, setTwo, twoOf } from './block';
import { both, mul, mulAdd } from './pair';
import { Ramp } from './ramp';

const FADE_MS: f64 = 20;

/** A choice that does not click: each option has a share, which fades to 1 when it is chosen and else to 0. */
export class Selector {
  readonly shares: Ramp[] = [];
  chosen: i32 = 0;
  moves: bool = false;

  constructor(options: i32) {
    for (let n = 0; n < options; n++) this.shares.push(new Ramp(FADE_MS));
  }

  /** Whether this option has all the share, and has had it since `settle`. */
  isJust(option: i32): bool {
    return option === this.chosen && !this.moves;
  }

  /** A fade runs to its end before the next, or the shares would not add up to 1. */
  aim(chosen: i32): void {
    this.chosen = chosen;
    if (this.moves || this.shares[chosen].up) return;
    this.moves = true;
    for (let n = 0; n < this.shares.length; n++) this.shares[n].up = n === chosen;
  }

  reset(): void {
    for (let n = 0; n < this.shares.length; n++) this.shares[n].up = n === this.chosen;
    this.land();
  }

  run(frames: i32): void {
    if (!this.moves) return;
    for (let n = 0; n < this.shares.length; n++) this.shares[n].run(frames).moves = true;
  }

  settle(): void {
    if (!this.moves) return;
    for (let n = 0; n < this.shares.length; n++) if (!this.shares[n].isUp && !this.shares[n].isDown) return;
    this.land();
    this.aim(this.chosen);
  }

  /** Scales `sums` by `kept`, and adds each option's share times its weight. */
  weigh(sums: Block, kept: Block, weights: StaticArray<f64>, frames: i32): void {
    for (let i = 0; i < frames; i += 2) setTwo(sums, i, mul(twoOf(sums, i), twoOf(kept, i)));
    for (let n = 0; n < weights.length; n++) {
      const shares = this.shares[n].values;
      if (weights[n] === 0 || this.shares[n].isHeldAt(0)) continue;
      for (let i = 0; i < frames; i += 2)
        setTwo(sums, i, mulAdd(twoOf(shares, i), both(weights[n]), twoOf(sums, i)));
    }
  }

  private land(): void {
    this.moves = false;
    for (let n = 0; n < this.shares.length; n++) {
      this.shares[n].reset(this.shares[n].up);
      this.shares[n].run(0);
    }
  }
}
