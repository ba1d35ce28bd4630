import { Response } from '../../../../build/engine/table';
import { Block, createBlock, setTwo, twoOf } from '../core/block';
import { Choice } from '../core/choice';
import { Curve } from '../core/curve';
import { add, both, mul, mulAdd, sub } from '../core/pair';

/** The taps of each option of a choice. */
export class Shapes {
  low: StaticArray<f64> = [];
  band: StaticArray<f64> = [];
  high: StaticArray<f64> = [];
}

/** For each `response`. That of `morph` comes from the knobs, and `vowel` leaves the circuit flat. */
export const RESPONSES: Shapes = { low: [0, 0, 1, 1], band: [0, 1, -1, 1], high: [0, 0, 1, 1] };

/** A filter's response, as so much of its low-pass, its band-pass and its high-pass. All three at 1 are flat. */
export class Taps {
  readonly low: Block = createBlock();
  readonly band: Block = createBlock();
  readonly high: Block = createBlock();
  moves: bool = false;

  hold(low: f64, band: f64, high: f64): Taps {
    this.low.fill(low);
    this.band.fill(band);
    this.high.fill(high);
    return this;
  }

  choose(choice: Choice, shapes: Shapes, frames: i32): void {
    this.moves = choice.moves;
    choice.weigh(this.low, shapes.low, frames);
    choice.weigh(this.band, shapes.band, frames);
    choice.weigh(this.high, shapes.high, frames);
  }

  /** Morph is H(s) = (p s² + 2 (1 − p) p g (2 − k) ω s + (1 − p) ω²) / (s² + (2 − k) ω s + ω²). */
  respond(response: Choice, shapes: Shapes, mode: Curve, gain: Curve, frames: i32): void {
    const isMorph = response.isJust(Response.morph);
    if (!isMorph) this.choose(response, shapes, frames);
    const others = both(isMorph ? 0 : 1);
    const shares = response.shares[Response.morph].values;
    const low = this.low;
    const band = this.band;
    const high = this.high;
    const ps = mode.values;
    const gs = gain.values;
    this.moves = response.moves || mode.moves || gain.moves;
    for (let i = 0; i < frames; i += 2) {
      const p = twoOf(ps, i);
      const rest = mul(sub(both(1), p), twoOf(shares, i));
      setTwo(low, i, mulAdd(others, twoOf(low, i), rest));
      setTwo(band, i, mulAdd(others, twoOf(band, i), mul(mul(add(rest, rest), p), twoOf(gs, i))));
      setTwo(high, i, mulAdd(others, twoOf(high, i), mul(p, twoOf(shares, i))));
    }
  }
}
