/** The parameter bank. It smooths every row that a stage reads, and adds that row's modulation. */

import { IS_LOG, MAXIMA, MINIMA, PARAMETER_COUNT, Slot, SPANS } from '../../../../build/engine/table';
import { Block, setTwo } from './block';
import { Curve } from './curve';
import { clamp, gainOf, poleOf } from './maths';
import { both, mulAdd } from './pair';
import { Stage } from './stage';
import { BLOCK, rate } from './stream';
import { target } from './targets';

/** Near enough to end a glide: the jump stays under −120 dB even at the sharpest resonance. */
const ARRIVED: f64 = 1e-8;
const ARRIVED_AT_ZERO: f64 = 1e-11;

/** What a row is turned into before it is smoothed. That is also what its stage reads. */
export const enum Domain {
  plain,
  /** From dB. */
  gain,
  /** The eighth root of that. It glides nearly as dB would, and three squarings give the gain. */
  gainRoot,
  reciprocal,
  /** From Hz, to θ = ω / (2 × rate). */
  angle,
}

function toScale(scale: Domain, value: f64): f64 {
  if (scale === Domain.plain) return value;
  if (scale === Domain.reciprocal) return 1 / value;
  if (scale === Domain.angle) return value * (Math.PI / rate);
  return gainOf(scale === Domain.gain ? value : value / 8);
}

function fromScale(scale: Domain, value: f64): f64 {
  if (scale === Domain.plain) return value;
  if (scale === Domain.reciprocal) return 1 / value;
  if (scale === Domain.angle) return value / (Math.PI / rate);
  return (scale === Domain.gain ? 1 : 8) * (20 / Math.LN10) * Math.log(value);
}

/** A row's value after `offset` has been added to its 0..1 position, which is then held to that. */
export function moved(slot: Slot, value: f64, offset: f64): f64 {
  const step = SPANS[slot] * offset;
  return clamp(IS_LOG[slot] ? value * Math.exp(step) : value + step, MINIMA[slot], MAXIMA[slot]);
}

/** A value that glides to its target through one pole. As a curve, it includes its modulation. */
export class Smoother extends Curve {
  target: f64 = 0;
  /** Where the glide has got to. */
  value: f64 = 0;
  /** Whether a slot has moved it, in the frames that have just run. */
  isModulated: bool = false;
  /** While this is set, the glide goes on but the curve is not drawn. Clear it ahead of the bank's `run`. */
  isIdle: bool = false;
  /** Whether the bank has it on its list of those to run. */
  listed: bool = false;
  /** The glide is `target + distance × pole^age`, so no frame waits for the one before. */
  private distance: f64 = 0;
  private age: i32 = 0;

  constructor(
    private readonly bank: Bank,
    readonly slot: i32,
    readonly scale: Domain,
  ) {
    super();
  }

  get isZero(): bool {
    return !this.moves && this.target === 0;
  }

  aim(target: f64): void {
    if (target === this.target) return;
    this.target = target;
    this.glideFrom(this.value);
  }

  glideFrom(value: f64): void {
    this.value = value;
    this.distance = value - this.target;
    this.age = 0;
    this.moves = true;
    this.bank.list(this);
  }

  jump(): void {
    this.value = this.target;
    this.distance = this.age = 0;
    this.isModulated = false;
    this.hold(this.target);
  }

  run(powers: StaticArray<f64>, frames: i32): void {
    this.isModulated = false;
    if (!this.moves) return;
    const values = this.values;
    const first = changetype<usize>(powers) + 8 * this.age;
    const target = both(this.target);
    const distance = both(this.distance);
    // The age may be odd, which `twoOf` does not allow.
    for (let i = this.isIdle ? (frames - 1) & ~1 : 0; i < frames; i += 2)
      setTwo(values, i, mulAdd(distance, v128.load(first + 8 * i), target));
    this.value = values[frames - 1];
    this.age += frames;
  }

  /** Call it after the bank has run. */
  modulate(offsets: Curve, frames: i32): void {
    const values = this.overwrite();
    const scale = this.scale;
    this.isModulated = true;
    for (let i = 0; i < frames; i++)
      values[i] = toScale(scale, moved(this.slot, fromScale(scale, values[i]), offsets.at(i)));
  }

  /** Returns the values of the frames that have just run, for the caller to change. The glide goes on beneath. */
  overwrite(): Block {
    if (!this.moves) this.glideFrom(this.value);
    return this.values;
  }

  /** Returns whether it has arrived. */
  settle(): bool {
    const arrived = abs(this.value - this.target) <= ARRIVED * abs(this.target) + ARRIVED_AT_ZERO;
    if (arrived) this.jump();
    else this.glideFrom(this.value);
    return arrived;
  }
}

export class Bank extends Stage {
  smoothingMs: f64 = 0;
  private readonly rows: Smoother[] = [];
  /** Each row's target when it was last aimed. */
  private readonly taken: f64[] = [];
  private readonly bySlot: StaticArray<Smoother | null> = new StaticArray<Smoother | null>(PARAMETER_COUNT);
  /** Every knob has a place here, and the first `moving` are the ones that move. */
  private readonly listed: Smoother[] = [];
  private moving: i32 = 0;
  /** The share of the way that is left after 1, 2, 3... frames. */
  private readonly powers: StaticArray<f64> = new StaticArray<f64>(BLOCK + 1);

  /** Its time constant is `smoothing`, held within these. */
  constructor(
    private readonly leastMs: f64 = 0,
    private readonly mostMs: f64 = Infinity,
  ) {
    super();
  }

  /** The knob that follows a row of the table. Stages that ask for one row share it, on the first one's scale. */
  row(slot: Slot, scale: Domain = Domain.plain): Smoother {
    const known = this.bySlot[slot];
    if (known) return known;
    const knob = this.add(slot, scale);
    this.rows.push(knob);
    this.taken.push(NaN);
    this.bySlot[slot] = knob;
    return knob;
  }

  /** A knob that its stage aims, at something that is worked out from several rows. */
  derived(): Smoother {
    return this.add(-1, Domain.plain);
  }

  /** A row's knob that its stage aims, since something else may stand in for the row. */
  steered(slot: Slot, scale: Domain): Smoother {
    const knob = this.add(slot, scale);
    this.bySlot[slot] = knob;
    return knob;
  }

  list(knob: Smoother): void {
    if (!knob.listed) this.listed[this.moving++] = knob;
    knob.listed = true;
  }

  aim(): void {
    this.setSmoothing(target(Slot.smoothing));
    for (let n = 0; n < this.rows.length; n++) {
      const knob = this.rows[n];
      if (target(knob.slot) === this.taken[n]) continue;
      this.taken[n] = target(knob.slot);
      knob.aim(toScale(knob.scale, this.taken[n]));
    }
  }

  reset(): void {
    for (let n = 0; n < this.moving; n++) {
      this.listed[n].jump();
      this.listed[n].listed = false;
    }
    this.moving = 0;
  }

  run(frames: i32): void {
    for (let n = 0; n < this.moving; n++) this.listed[n].run(this.powers, frames);
  }

  settle(): void {
    for (let n = this.moving - 1; n >= 0; n--) {
      const knob = this.listed[n];
      if (!knob.settle()) continue;
      knob.listed = false;
      this.listed[n] = this.listed[--this.moving];
    }
  }

  setSmoothing(wantedMs: f64): void {
    const ms = clamp(wantedMs, this.leastMs, this.mostMs);
    if (ms === this.smoothingMs) return;
    this.smoothingMs = ms;
    const pole = poleOf(ms);
    for (let i = 0, left = pole; i <= BLOCK; i++, left *= pole) this.powers[i] = left;
    for (let n = 0; n < this.moving; n++) this.listed[n].glideFrom(this.listed[n].value);
  }

  private add(slot: i32, scale: Domain): Smoother {
    const knob = new Smoother(this, slot, scale);
    this.listed.push(knob);
    return knob;
  }
}
