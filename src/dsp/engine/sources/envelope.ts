import { Slot } from '../../../../build/engine/table';
import { Bank, Smoother } from '../core/bank';
import { Block, createBlock, fill, setTwo, twoOf } from '../core/block';
import { flush, gainOf, poleOf } from '../core/maths';
import { both, div, largestOf, left, mul, mulAdd, pair, Pair } from '../core/pair';
import { forEachPair, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { target } from '../core/targets';
import { Offset } from './offset';

/** At 0 dB sensitivity, a guitar recorded at −20 dBFS RMS swings the envelope across its middle. */
const GAIN: f64 = 5;

/** Bends toward 1 rather than clipping, so the hardest notes still differ. */
function bend(x: Pair): Pair {
  return div(x, f64x2.sqrt(mulAdd(x, x, both(1))));
}

/** Follows how hard the instrument is played, from 0 toward 1. DC at the input does not count. */
export class Envelope extends Stage {
  /** After the last frame. */
  value: f64 = 0;
  private level: f64 = 0;
  /** Whether `levels` have been turned into the curve, which is done only if that is asked for. */
  private bent: bool = false;
  private attack: f64 = 0;
  private release: f64 = 0;
  private readonly levels: Block = createBlock();
  private readonly offsets: StaticArray<Offset> = forEachPair<Offset>(() => new Offset());
  private readonly gain: Smoother;

  constructor(
    private readonly input: Signal,
    bank: Bank,
  ) {
    super();
    this.gain = bank.derived();
  }

  /** Over the frames that have just run. */
  curve(frames: i32): Block {
    const levels = this.levels;
    const gains = this.gain.values;
    if (!this.bent)
      for (let i = 0; i < frames; i += 2) setTwo(levels, i, bend(mul(twoOf(levels, i), twoOf(gains, i))));
    this.bent = true;
    return levels;
  }

  aim(): void {
    this.gain.aim(GAIN * gainOf(target(Slot.envSensitivity) + target(Slot.trim)));
    this.attack = 1 - poleOf(target(Slot.envAttack));
    this.release = 1 - poleOf(target(Slot.envRelease));
  }

  reset(): void {
    this.value = this.level = 0;
    for (let p = 0; p < this.offsets.length; p++) this.offsets[p].reset();
  }

  run(frames: i32): void {
    const levels = this.levels;
    fill(levels, 0, frames);
    for (let p = 0; p < this.offsets.length; p++) this.offsets[p].run(this.input[p], levels, frames);
    // A step at each speed, with no branch to guess: the higher is the right one, unless the attack is the slower.
    const sign: f64 = this.attack < this.release ? -1 : 1;
    const pulls = mul(pair(this.attack, this.release), both(sign));
    const keeps = pair(1 - this.attack, 1 - this.release);
    let signed = sign * this.level;
    for (let i = 0; i < frames; i++) {
      signed = largestOf(mulAdd(both(signed), keeps, mul(both(levels[i]), pulls)));
      levels[i] = sign * signed;
    }
    const level = sign * signed;
    this.level = level;
    this.bent = false;
    this.value = left(bend(both(level * this.gain.at(frames - 1))));
  }

  settle(): void {
    for (let p = 0; p < this.offsets.length; p++) this.offsets[p].settle();
    this.level = flush(this.level);
  }
}
