import { Response } from '../../../../build/engine/table';
import { Block, createBlock, setTwo, twoOf } from '../core/block';
import { Selector } from '../core/selector';
import { Curve } from '../core/curve';
import { add, both, mul, sub } from '../core/pair';
import { BLOCK } from '../core/stream';

const NOTHING = createBlock();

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
  /** What `respond` last worked from. */
  private lastMode: f64 = NaN;
  private lastGain: f64 = NaN;
  private lastResponse: i32 = 0;

  hold(low: f64, band: f64, high: f64): Taps {
    this.low.fill(low);
    this.band.fill(band);
    this.high.fill(high);
    return this;
  }

  choose(choice: Selector, shapes: Shapes, frames: i32): void {
    this.moves = choice.moves;
    this.blend(choice, shapes, NOTHING, frames);
  }

  /** Morph is H(s) = (p s² + 2 (1 − p) p g (2 − k) ω s + (1 − p) ω²) / (s² + (2 − k) ω s + ω²). */
  respond(response: Selector, shapes: Shapes, mode: Curve, gain: Curve, frames: i32): void {
    const moves = response.moves || mode.moves || gain.moves;
    const isSame =
      mode.at(0) === this.lastMode && gain.at(0) === this.lastGain && response.chosen === this.lastResponse;
    if (isSame && !moves && !this.moves) return;
    this.moves = moves;
    this.lastGain = gain.at(0);
    this.lastResponse = response.chosen;
    this.lastMode = mode.at(0);
    const count = moves ? frames : BLOCK;
    const low = this.low;
    const band = this.band;
    const high = this.high;
    const ps = mode.values;
    const gs = gain.values;
    for (let i = 0; i < count; i += 2) {
      const p = twoOf(ps, i);
      const rest = sub(both(1), p);
      setTwo(low, i, rest);
      setTwo(band, i, mul(mul(add(rest, rest), p), twoOf(gs, i)));
      setTwo(high, i, p);
    }
    if (!response.isJust(Response.morph))
      this.blend(response, shapes, response.shares[Response.morph].values, count);
  }

  /** Keeps a share of what it has, and adds each option at its own. */
  private blend(choice: Selector, shapes: Shapes, kept: Block, frames: i32): void {
    choice.weigh(this.low, kept, shapes.low, frames);
    choice.weigh(this.band, kept, shapes.band, frames);
    choice.weigh(this.high, kept, shapes.high, frames);
  }
}
