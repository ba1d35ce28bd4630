import { pullOf, TINY } from '../../core/maths';
import { Block } from '../../core/block';
import { rate } from '../../core/stream';
import { Instrument } from './instruments';

/** The damping of the two halves of a fourth-order Butterworth low-pass. */
const DAMPING_A: f64 = 1.8478;
const DAMPING_B: f64 = 0.7654;
/** One pole below the highest note quietens the upper partials, which a stiff string stretches the most. */
const TILT_OVER_HIGHEST: f64 = 0.7;

/** Keeps the band that tells an instrument's pitch, and thins it out to a lower rate, a hop at a time. */
export class Prefilter {
  readonly rate: f64;
  /** The hop, once `take` has said that it is complete. */
  readonly output: StaticArray<f64>;
  /** The same without the high-pass and the tilt, and its mean square. Neither has DC. */
  readonly plain: StaticArray<f64>;
  inputPower: f64 = 0;
  private readonly stride: i32;
  /** The tangent of the low-pass's cutoff. */
  private readonly t: f64;
  private readonly states: StaticArray<f64> = new StaticArray<f64>(4);
  private readonly dcPull: f64;
  private readonly tiltPull: f64;
  private readonly highPassPull: f64;
  private dc: f64 = 0;
  private tilted: f64 = 0;
  private lows: f64 = 0;
  private lowsLeft: f64 = 0;
  private filled: i32 = 0;
  private untilSample: i32 = 0;

  constructor(instrument: Instrument) {
    this.output = new StaticArray<f64>(instrument.hop);
    this.plain = new StaticArray<f64>(instrument.hop);
    this.stride = max(1, i32(Math.round(rate / instrument.rate)));
    this.rate = rate / this.stride;
    this.t = Math.tan(Math.PI * min(0.4, instrument.bandHz / rate));
    this.dcPull = pullOf(instrument.lowestHz / 2, this.rate);
    this.tiltPull = pullOf(TILT_OVER_HIGHEST * instrument.highestHz, this.rate);
    this.highPassPull = pullOf(instrument.highPassHz, this.rate);
  }

  reset(): void {
    this.states.fill(0);
    this.inputPower = this.dc = this.tilted = this.lows = this.lowsLeft = 0;
    this.filled = 0;
    this.untilSample = this.stride;
  }

  /** How many more frames complete the hop. */
  get wanted(): i32 {
    return this.untilSample + (this.output.length - this.filled - 1) * this.stride;
  }

  /** Takes at most `wanted` frames. Returns whether they completed the hop. */
  take(input: Block, start: i32, end: i32): bool {
    const t = this.t;
    const states = this.states;
    const output = this.output;
    const gainA = 1 / (1 + t * (DAMPING_A + t));
    const gainB = 1 / (1 + t * (DAMPING_B + t));
    let a1 = states[0];
    let a2 = states[1];
    let b1 = states[2];
    let b2 = states[3];
    for (let i = start; i < end; i++) {
      // TINY keeps the states away from denormals in silence.
      const bandA = (a1 + t * (input[i] - a2)) * gainA;
      const lowA = a2 + t * bandA;
      a1 = 2 * bandA - a1 + TINY;
      a2 = 2 * lowA - a2;
      const bandB = (b1 + t * (lowA - b2)) * gainB;
      const lowB = b2 + t * bandB;
      b1 = 2 * bandB - b1 + TINY;
      b2 = 2 * lowB - b2;
      if (--this.untilSample > 0) continue;
      this.untilSample = this.stride;
      output[this.filled++] = lowB;
    }
    states[0] = a1;
    states[1] = a2;
    states[2] = b1;
    states[3] = b2;
    if (this.filled < output.length) return false;
    this.filled = 0;
    this.shape();
    return true;
  }

  private shape(): void {
    const output = this.output;
    const dcPull = this.dcPull;
    const tiltPull = this.tiltPull;
    const highPassPull = this.highPassPull;
    let dc = this.dc;
    let tilted = this.tilted;
    let lows = this.lows;
    let lowsLeft = this.lowsLeft;
    let energy: f64 = 0;
    for (let i = 0; i < output.length; i++) {
      const x = output[i];
      dc += (x - dc) * dcPull;
      this.plain[i] = x - dc;
      energy += (x - dc) * (x - dc);
      tilted += (x - tilted) * tiltPull;
      lows += (tilted - lows) * highPassPull;
      lowsLeft += (tilted - lows - lowsLeft) * highPassPull;
      output[i] = tilted - lows - lowsLeft;
    }
    this.inputPower = energy / output.length;
    this.dc = dc + TINY;
    this.tilted = tilted + TINY;
    this.lows = lows;
    this.lowsLeft = lowsLeft + TINY;
  }
}
