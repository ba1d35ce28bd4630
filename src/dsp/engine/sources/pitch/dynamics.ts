import { TINY } from '../../core/maths';
import { Correlator } from './correlator';

const RECENT_SECONDS: f64 = 0.04;
const PEAK_SECONDS: f64 = 0.5;
/** Powers, as factors. */
const ATTACK_OVER_RECENT: f64 = 2;
const DYING_UNDER_PEAK: f64 = 0.1;
const FADED_UNDER_PEAK: f64 = 0.003;

/** Where the sound is in its life, from attack to silence. It is updated once a hop. */
export class Dynamics {
  /** The mean square of the input, low notes included. */
  inputPower: f64 = 0;
  /** That of what the correlator compares, and its recent mean and peak. */
  private power: f64 = 0;
  private recent: f64 = 0;
  private peak: f64 = 0;
  private readonly pull: f64;
  /** The input's power in each hop of the longest cycle. A plain mean of them has no tail to let hum through. */
  private readonly hopPowers: StaticArray<f64>;
  private hop: i32 = 0;

  constructor(
    private readonly correlator: Correlator,
    lowestHz: f64,
  ) {
    // Two thirds of the longest cycle, which is the least that does not take each cycle for an attack.
    this.pull = 1 - Math.exp(-1.5 * lowestHz * correlator.hopSeconds);
    this.hopPowers = new StaticArray<f64>(i32(ceil(1 / (lowestHz * correlator.hopSeconds))));
  }

  reset(): void {
    this.inputPower = this.power = this.recent = this.peak = 0;
    for (let i = 0; i < this.hopPowers.length; i++) this.hopPowers[i] = 0;
  }

  run(): void {
    const correlator = this.correlator;
    const pull = this.pull;
    const hopPowers = this.hopPowers;
    const hopSeconds = correlator.hopSeconds;
    this.hop = (this.hop + 1) % hopPowers.length;
    hopPowers[this.hop] = correlator.inputPower;
    let sum: f64 = 0;
    for (let i = 0; i < hopPowers.length; i++) sum += hopPowers[i];
    this.inputPower = sum / hopPowers.length;
    this.power += (correlator.power - this.power) * pull + TINY;
    this.recent += (this.power - this.recent) * (hopSeconds / RECENT_SECONDS);
    this.peak = max(this.power, this.peak * (1 - hopSeconds / PEAK_SECONDS));
  }

  get isAttack(): bool {
    return this.power > ATTACK_OVER_RECENT * this.recent;
  }

  get isDying(): bool {
    return this.power < DYING_UNDER_PEAK * this.peak;
  }

  /** What is left is other strings and the noise of the hand. */
  get hasFaded(): bool {
    return this.power < FADED_UNDER_PEAK * this.peak;
  }
}
