import { Curve } from '../core/curve';
import { add, both, mul, sub } from '../core/pair';
import { Block, createBlock, setTwo, twoOf } from '../core/block';

/** A filter's response, as so much of its low-pass, its band-pass and its high-pass. All three at 1 are flat. */
export class Taps {
  readonly low: Block = createBlock();
  readonly band: Block = createBlock();
  readonly high: Block = createBlock();
  moves: bool = false;

  /** H(s) = (p s² + 2 (1 − p) p g (2 − k) ω s + (1 − p) ω²) / (s² + (2 − k) ω s + ω²). */
  morph(mode: Curve, gain: Curve, frames: i32): void {
    const low = this.low;
    const band = this.band;
    const high = this.high;
    const ps = mode.values;
    const gs = gain.values;
    this.moves = mode.moves || gain.moves;
    for (let i = 0; i < frames; i += 2) {
      const p = twoOf(ps, i);
      const rest = sub(both(1), p);
      setTwo(low, i, rest);
      setTwo(band, i, mul(mul(add(rest, rest), p), twoOf(gs, i)));
      setTwo(high, i, p);
    }
  }
}
