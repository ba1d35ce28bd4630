import { flush } from '../../core/maths';

const PEAK_SECONDS: f64 = 0.5;
/** Powers, as factors. */
const FADED_UNDER_QUIETEST: f64 = 0.1;
const FADED_UNDER_PEAK: f64 = 0.001;

/** Where the sound is in its life, from attack to silence. It is updated once a hop. */
export class Dynamics {
  /** The mean square of the input over the longest cycle. A plain mean has no tail to let hum through. */
  power: f64 = 0;
  private peak: f64 = 0;
  private readonly hopPowers: StaticArray<f64>;
  private hop: i32 = 0;

  constructor(
    private readonly hopSeconds: f64,
    lowestHz: f64,
  ) {
    this.hopPowers = new StaticArray<f64>(i32(ceil(1 / (lowestHz * hopSeconds))));
  }

  reset(): void {
    this.power = this.peak = 0;
    this.hopPowers.fill(0);
  }

  run(hopPower: f64): void {
    const hopPowers = this.hopPowers;
    this.hop = (this.hop + 1) % hopPowers.length;
    hopPowers[this.hop] = hopPower;
    let sum: f64 = 0;
    for (let i = 0; i < hopPowers.length; i++) sum += hopPowers[i];
    this.power = sum / hopPowers.length;
    this.peak = max(this.power, flush(this.peak * (1 - this.hopSeconds / PEAK_SECONDS)));
  }

  /** What is left is at most other strings and the noise of the hand. A note needs `quietestPower` only to begin. */
  isOver(quietestPower: f64): bool {
    const hasFaded = this.power < max(FADED_UNDER_PEAK * this.peak, FADED_UNDER_QUIETEST * quietestPower);
    return hasFaded || this.peak < quietestPower;
  }
}
