import { MINIMA, Slot } from '../../../build/engine/table';
import { Block, createBlock } from './core/block';
import { Curve } from './core/curve';
import { flush, gainOf, poleOf, pullOf } from './core/maths';
import { both, flushPair, larger, largestOf, mul, mulAdd, Pair, sub } from './core/pair';
import { copy, forEachPair, scale, Signal } from './core/signal';
import { Stage } from './core/stage';
import { rate } from './core/stream';
import { target } from './core/targets';

/** It opens on the power of the last few milliseconds, which averages out the peaks of hiss and buzz. */
const QUICK_MS: f64 = 3;
const OPEN_MS: f64 = 0.3;
/** It shuts when the power over a cycle of the lowest note has stayed 3 dB under the threshold for a while. */
const SLOW_MS: f64 = 15;
const HYSTERESIS: f64 = 0.5;
const HOLD_MS: f64 = 30;
const DC_HZ: f64 = 10;
/** From −80 dB it drops to silence. */
const SHUT: f64 = 1e-4;

/** Silences the input between notes. All channels share one gain. */
export class NoiseGate extends Stage {
  gain: f64 = 1;
  /** Of the threshold, or 0 while the gate is off. */
  private power: f64 = 0;
  private kept: f64 = 0;
  private quick: f64 = 0;
  private slow: f64 = 0;
  private holdLeft: f64 = 0;
  private readonly dc: StaticArray<Pair> = forEachPair<Pair>(() => both(0));
  private readonly squares: Block = createBlock();
  private readonly gains: Curve = new Curve();
  private readonly dcPull: f64 = pullOf(DC_HZ, rate);
  private readonly quickPull: f64 = 1 - poleOf(QUICK_MS);
  private readonly slowPull: f64 = 1 - poleOf(SLOW_MS);

  constructor(
    private readonly output: Signal,
    private readonly input: Signal,
  ) {
    super();
  }

  aim(): void {
    const dB = target(Slot.gateThreshold);
    // Switched on in the middle of a note, it must not shut before it has heard that.
    if (this.power === 0) {
      this.forget();
      this.holdLeft = (HOLD_MS * rate) / 1000;
    }
    this.power = dB > MINIMA[Slot.gateThreshold] ? gainOf(2 * (dB - target(Slot.trim))) : 0;
    this.kept = poleOf(target(Slot.gateRelease) / Math.log(1000));
  }

  reset(): void {
    this.gain = this.power > 0 ? 0 : 1;
    this.forget();
  }

  private forget(): void {
    this.quick = this.slow = this.holdLeft = 0;
    for (let p = 0; p < this.dc.length; p++) this.dc[p] = both(0);
  }

  run(frames: i32): void {
    if (this.power === 0 && this.gain === 1) {
      copy(this.output, this.input, frames);
      return;
    }
    this.listen(frames);
    const gains = this.gains.begin(true);
    // Switched off, it opens as gently as the other switches.
    const rise = 1000 / ((this.power > 0 ? OPEN_MS : HOLD_MS) * rate);
    const holdFrames = (HOLD_MS * rate) / 1000;
    for (let i = 0; i < frames; i++) {
      this.quick += this.quickPull * (this.squares[i] - this.quick);
      this.slow += this.slowPull * (this.squares[i] - this.slow);
      const stays = this.holdLeft > 0 && this.slow > HYSTERESIS * this.power;
      this.holdLeft = stays || this.quick >= this.power ? holdFrames : this.holdLeft - 1;
      const falling = this.gain * this.kept;
      gains[i] = this.gain = this.holdLeft > 0 ? min(1, this.gain + rise) : falling < SHUT ? 0 : falling;
    }
    scale(this.output, this.input, this.gains, frames);
  }

  settle(): void {
    this.quick = flush(this.quick);
    this.slow = flush(this.slow);
    for (let p = 0; p < this.dc.length; p++) this.dc[p] = flushPair(this.dc[p]);
  }

  /** The square of each frame's loudest channel, without DC. */
  private listen(frames: i32): void {
    const squares = this.squares;
    squares.fill(0);
    for (let p = 0; p < this.dc.length; p++) {
      const samples = this.input[p];
      let dc = this.dc[p];
      for (let i = 0; i < frames; i++) {
        const x = sub(samples[i], dc);
        dc = mulAdd(x, both(this.dcPull), dc);
        squares[i] = largestOf(larger(mul(x, x), both(squares[i])));
      }
      this.dc[p] = dc;
    }
  }
}
