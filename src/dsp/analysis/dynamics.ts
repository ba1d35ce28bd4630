import { TINY } from '../block.js';
import type { Correlator } from './correlator.js';

const RECENT_SECONDS = 0.04;
const PEAK_SECONDS = 0.5;
/** Powers, as factors. */
const ATTACK_OVER_RECENT = 2;
const DYING_UNDER_PEAK = 0.1;
const FADED_UNDER_PEAK = 0.003;

/** Where the sound is in its life, from attack to silence. It is updated once a hop. */
export class Dynamics {
  /** The mean square of the input, low notes included. */
  inputPower = NaN;
  /** That of what the correlator compares, and its recent mean and peak. */
  private power = NaN;
  private recent = NaN;
  private peak = NaN;
  private readonly pull: number;
  /** The input's power in each hop of the longest cycle. A plain mean of them has no tail to let hum through. */
  private readonly hopPowers: Float64Array;
  private hop = 0;

  constructor(
    private readonly correlator: Correlator,
    lowestHz: number,
  ) {
    // Two thirds of the longest cycle, which is the least that does not take each cycle for an attack.
    this.pull = 1 - Math.exp(-1.5 * lowestHz * correlator.hopSeconds);
    this.hopPowers = new Float64Array(Math.ceil(1 / (lowestHz * correlator.hopSeconds)));
  }

  reset(): void {
    this.inputPower = this.power = this.recent = this.peak = 0;
    for (let i = 0; i < this.hopPowers.length; i++) this.hopPowers[i] = 0;
  }

  run(): void {
    const { correlator, pull, hopPowers } = this;
    const { hopSeconds } = correlator;
    this.hop = (this.hop + 1) % hopPowers.length;
    hopPowers[this.hop] = correlator.inputPower;
    let sum = 0;
    for (let i = 0; i < hopPowers.length; i++) sum += hopPowers[i];
    this.inputPower = sum / hopPowers.length;
    this.power += (correlator.power - this.power) * pull + TINY;
    this.recent += (this.power - this.recent) * (hopSeconds / RECENT_SECONDS);
    this.peak = Math.max(this.power, this.peak * (1 - hopSeconds / PEAK_SECONDS));
  }

  get isAttack(): boolean {
    return this.power > ATTACK_OVER_RECENT * this.recent;
  }

  get isDying(): boolean {
    return this.power < DYING_UNDER_PEAK * this.peak;
  }

  /** What is left is other strings and the noise of the hand. */
  get hasFaded(): boolean {
    return this.power < FADED_UNDER_PEAK * this.peak;
  }
}
