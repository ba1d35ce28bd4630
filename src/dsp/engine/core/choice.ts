import { Block, fill, setTwo, twoOf } from './block';
import { both, mulAdd } from './pair';
import { Ramp } from './ramp';

const FADE_MS: f64 = 20;

/** A choice that does not click: each option has a share, which fades to 1 when it is chosen and else to 0. */
export class Choice {
  readonly shares: Ramp[] = [];
  chosen: i32 = 0;

  constructor(options: i32) {
    for (let n = 0; n < options; n++) this.shares.push(new Ramp(FADE_MS));
  }

  get moves(): bool {
    for (let n = 0; n < this.shares.length; n++) if (this.shares[n].moves) return true;
    return false;
  }

  /** Whether this option has all the share, and has had it since `settle`. */
  isJust(option: i32): bool {
    return option === this.chosen && !this.moves;
  }

  aim(chosen: i32): void {
    if (chosen === this.chosen) return;
    this.chosen = chosen;
    for (let n = 0; n < this.shares.length; n++) {
      this.shares[n].up = n === chosen;
      this.shares[n].moves = true;
    }
  }

  reset(): void {
    for (let n = 0; n < this.shares.length; n++) {
      this.shares[n].reset(n === this.chosen);
      this.shares[n].run(0);
    }
  }

  run(frames: i32): void {
    if (!this.moves) return;
    for (let n = 0; n < this.shares.length; n++) this.shares[n].run(frames).moves = true;
  }

  settle(): void {
    const chosen = this.shares[this.chosen];
    if (chosen.moves && chosen.isUp && this.othersAreDown()) this.reset();
  }

  /** Writes the sum of each option's share times its weight. */
  weigh(sums: Block, weights: StaticArray<f64>, frames: i32): void {
    fill(sums, 0, frames);
    for (let n = 0; n < weights.length; n++) {
      const shares = this.shares[n].values;
      if (weights[n] === 0 || this.shares[n].isHeldAt(0)) continue;
      for (let i = 0; i < frames; i += 2)
        setTwo(sums, i, mulAdd(twoOf(shares, i), both(weights[n]), twoOf(sums, i)));
    }
  }

  private othersAreDown(): bool {
    for (let n = 0; n < this.shares.length; n++)
      if (n !== this.chosen && !this.shares[n].isDown) return false;
    return true;
  }
}
