import { Curve } from '../core/curve';

/** A filter's response, as so much of its low-pass, its band-pass and its high-pass. All three at 1 are flat. */
export class Taps {
  readonly low: Curve = new Curve();
  readonly band: Curve = new Curve();
  readonly high: Curve = new Curve();

  get moves(): bool {
    return this.low.moves;
  }

  /** Returns how many frames the caller must `set`. */
  begin(moves: bool, frames: i32): i32 {
    this.low.begin(moves, frames);
    this.band.begin(moves, frames);
    return this.high.begin(moves, frames);
  }

  set(frame: i32, low: f64, band: f64, high: f64): void {
    this.low.values[frame] = low;
    this.band.values[frame] = band;
    this.high.values[frame] = high;
  }

  /** H(s) = (p s² + 2 (1 − p) p g (2 − k) ω s + (1 − p) ω²) / (s² + (2 − k) ω s + ω²). */
  morph(mode: Curve, band: Curve, frames: i32): void {
    const count = this.begin(mode.moves || band.moves, frames);
    for (let i = 0; i < count; i++) {
      const p = mode.at(i);
      this.set(i, 1 - p, 2 * (1 - p) * p * band.at(i), p);
    }
  }
}
