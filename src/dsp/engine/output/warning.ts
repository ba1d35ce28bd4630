import { Slot } from '../../../../build/engine/table';
import { flush, gainOf, poleOf } from '../core/maths';
import { peakOf, Signal } from '../core/signal';
import { target } from '../core/targets';

/** −6 dBFS, where `trim` puts the hardest note. Under it the limiter is warned of nothing. */
const HOT: f64 = 0.5;
const RELEASE_MS: f64 = 80;
/** How long an attack stays news. */
const NEWS_MS: f64 = 20;
/** How much higher the output may peak, for each unit by which the input leaps over HOT. Chosen on docs/reference/levels.md's recordings. */
const RINGS_UP: f64 = 8;
const LAG_MS_AT_1_KHZ: f64 = 0.08;

/**
 * A resonance takes a cycle or so to build up, and the attack that excites it is there at once. So an input that
 * leaps to near full scale warns of a peak, sooner than any forecast of the output could.
 */
export class Warning {
  /** The gain from input to output, or 0 if nothing resonates. */
  private lift: f64 = 0;
  private follow: f64 = 0;
  private warned: f64 = 0;
  private held: f64 = HOT;
  private before: f64 = HOT;
  private readonly release: f64 = poleOf(RELEASE_MS);
  private readonly catchUp: f64 = 1 - poleOf(NEWS_MS);

  get isHot(): bool {
    return this.held > HOT;
  }

  /** Whether `next` could return more than 0, for these frames. */
  mayWarn(input: Signal, frames: i32): bool {
    return this.isHot || this.warned > 0 || (this.lift > 0 && this.lift * peakOf(input, frames) > HOT);
  }

  aim(): void {
    // The darker the sound, the more time there is, and the more a quick turn of the gain would be heard.
    this.follow = 1 - poleOf(min(2, LAG_MS_AT_1_KHZ * Math.pow(1000 / target(Slot.cutoff), 2)));
    this.lift = target(Slot.q) * target(Slot.mix) > 2 ? min(1, gainOf(target(Slot.level))) : 0;
  }

  reset(): void {
    this.held = this.before = HOT;
    this.warned = 0;
  }

  /** Takes a frame, and returns by how much the output may soon pass the knee. */
  next(inputPeak: f64): f64 {
    this.held = max(max(HOT, this.held * this.release), min(1, this.lift * inputPeak));
    this.before = min(this.held, this.before + this.catchUp * (this.held - this.before));
    this.warned = flush(this.warned + this.follow * (RINGS_UP * (this.held - this.before) - this.warned));
    return this.warned;
  }
}
