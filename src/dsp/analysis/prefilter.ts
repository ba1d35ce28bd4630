import { TINY } from '../block.js';
import type { Instrument } from './instruments.js';

/** The damping of the two halves of a fourth-order Butterworth low-pass. */
const DAMPING = [1.8478, 0.7654];
/** Two poles well above the lowest note take out the thump of the pluck. Its harmonics still give the period. */
const HIGH_PASS_OVER_LOWEST = 3.3;
/** One pole below the highest note quietens the upper partials, which a stiff string stretches the most. */
const TILT_OVER_HIGHEST = 0.7;

function pull(hz: number, rate: number): number {
  return 1 - Math.exp((-2 * Math.PI * hz) / rate);
}

/** Keeps the band that tells an instrument's pitch, and thins it out to a lower rate, a hop at a time. */
export class Prefilter {
  readonly rate: number;
  /** The hop, once `take` has said that it is complete. */
  readonly output: Float64Array;
  /** Its mean square without the high-pass and the tilt, and without DC. */
  inputPower = NaN;
  private readonly stride: number;
  /** The tangent of the cutoff, then a gain for each half. */
  private readonly lowPass: Float64Array;
  private readonly lowPassStates = new Float64Array(4);
  private readonly dcPull: number;
  private readonly tiltPull: number;
  private readonly highPassPull: number;
  private dc = NaN;
  private tilted = NaN;
  private lows = NaN;
  private lowsLeft = NaN;
  private filled = 0;
  private untilSample = 0;

  constructor(inputRate: number, { lowestHz, highestHz, rate, bandHz, hop }: Instrument) {
    this.stride = Math.max(1, Math.round(inputRate / rate)) | 0;
    this.rate = inputRate / this.stride;
    this.output = new Float64Array(hop);
    const t = Math.tan(Math.PI * Math.min(0.4, bandHz / inputRate));
    this.lowPass = Float64Array.of(t, ...DAMPING.map((d) => 1 / (1 + t * (d + t))));
    this.dcPull = pull(lowestHz / 2, this.rate);
    this.tiltPull = pull(TILT_OVER_HIGHEST * highestHz, this.rate);
    this.highPassPull = pull(HIGH_PASS_OVER_LOWEST * lowestHz, this.rate);
  }

  reset(): void {
    for (let i = 0; i < this.lowPassStates.length; i++) this.lowPassStates[i] = 0;
    this.inputPower = this.dc = this.tilted = this.lows = this.lowsLeft = 0;
    this.filled = 0;
    this.untilSample = this.stride;
  }

  /** How many more frames complete the hop. */
  get wanted(): number {
    return this.untilSample + (this.output.length - this.filled - 1) * this.stride;
  }

  /** Takes at most `wanted` frames. Returns whether they completed the hop. */
  take(input: Float64Array, start: number, end: number): boolean {
    const { lowPass, lowPassStates: states, output } = this;
    const t = lowPass[0];
    const gainA = lowPass[1];
    const gainB = lowPass[2];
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
    const { output, dcPull, tiltPull, highPassPull } = this;
    let { dc, tilted, lows, lowsLeft } = this;
    let energy = 0;
    for (let i = 0; i < output.length; i++) {
      const x = output[i];
      dc += (x - dc) * dcPull;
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
