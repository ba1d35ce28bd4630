import { Response, Slot } from '../../../../build/engine/table';
import { heardDamping, secondDamping, secondLevel } from '../../common/circuits';
import { Bank, Smoother, Domain } from '../core/bank';
import { Block } from '../core/block';
import { Curve } from '../core/curve';
import { ease } from '../core/maths';
import { Path } from '../core/path';
import { blend, createSignal, scale, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { target } from '../core/targets';
import { LinearFilter } from './linear';
import { RESPONSES, Taps } from './taps';

/** It fades in and out with `smoothing`, but no faster than with this time constant. */
const FASTEST_FADE_MS: f64 = 10;

/**
 * Two more poles, always linear, while `poles` is four. common/circuits.ts says how they are set for
 * `morph`. For the other responses they repeat the first two.
 */
export class SecondCircuit extends Stage {
  private readonly filter: LinearFilter = new LinearFilter();
  private readonly slowBank: Bank = new Bank(FASTEST_FADE_MS);
  private readonly fade: Smoother = this.slowBank.derived();
  private readonly mode: Smoother;
  private readonly damping: Smoother;
  private readonly band: Smoother;
  private readonly firstDamping: Smoother;
  private readonly firstMode: Smoother;
  private readonly regen: Smoother;
  private lastDamping: f64 = 0;
  private readonly taps: Taps = new Taps();
  private readonly scratch: Curve = new Curve();
  private readonly four: Signal = createSignal();

  constructor(private readonly path: Path) {
    super();
    this.mode = path.bank.derived();
    this.damping = path.bank.derived();
    this.band = path.bank.derived();
    this.firstDamping = path.bank.row(Slot.q, Domain.reciprocal);
    this.firstMode = path.bank.row(Slot.mode);
    this.regen = path.bank.row(Slot.regen);
  }

  aim(): void {
    const d = heardDamping(1 / target(Slot.q), target(Slot.regen));
    const response = this.path.response.chosen;
    this.slowBank.aim();
    this.fade.aim(response === i32(Response.vowel) ? 0 : target(Slot.poles));
    this.mode.aim(target(Slot.mode));
    const morphing = secondDamping(d, target(Slot.mode));
    this.damping.aim(response === i32(Response.morph) ? morphing : d);
    this.band.aim(d / morphing);
    if (!this.awake) this.empty();
    this.awake = !this.fade.isZero;
  }

  reset(): void {
    this.slowBank.reset();
    this.awake = !this.fade.isZero;
    this.empty();
  }

  run(frames: i32): void {
    const wet = this.path.wet;
    const four = this.fade.isHeldAt(1) ? wet : this.four;
    const scratch = this.scratch;
    const response = this.path.response;
    const morphs = response.shares[Response.morph];
    if (this.firstDamping.isModulated || this.firstMode.isModulated) this.followSlots(morphs, frames);
    const values = scratch.begin(this.mode.moves || morphs.moves);
    for (let i = 0; i < frames; i++) values[i] = 1 + morphs.at(i) * (secondLevel(this.mode.at(i)) - 1);
    scale(four, wet, scratch, frames);
    this.taps.respond(response, RESPONSES, this.mode, this.band, frames);
    this.filter.run(four, four, this.path.angle, this.damping, this.taps, frames, this.shed(frames));
    if (four === wet) return;
    this.slowBank.setSmoothing(this.path.bank.smoothingMs);
    this.slowBank.run(frames);
    scratch.moves = true;
    for (let i = 0; i < frames; i++) values[i] = ease(this.fade.at(i));
    blend(wet, four, scratch, frames);
  }

  settle(): void {
    this.filter.settle();
    this.slowBank.settle();
    this.awake = !this.fade.isZero;
  }

  /** What `aim` works out from the targets, for each frame. */
  private followSlots(morphs: Curve, frames: i32): void {
    const mode = this.mode.overwrite();
    const damping = this.damping.overwrite();
    const band = this.band.overwrite();
    for (let i = 0; i < frames; i++) {
      const d = heardDamping(this.firstDamping.at(i), this.regen.at(i));
      mode[i] = this.firstMode.at(i);
      const morphing = secondDamping(d, mode[i]);
      damping[i] = d + morphs.at(i) * (morphing - d);
      band[i] = d / morphing;
    }
  }

  private empty(): void {
    this.filter.reset();
    this.mode.jump();
    this.damping.jump();
    this.band.jump();
    this.lastDamping = this.damping.value;
  }

  /**
   * Scales the states down as the damping rises. A sharp resonance holds far more than its taps let out, and would
   * else burst out as they open.
   */
  private shed(frames: i32): Block | null {
    if (!this.damping.moves) return null;
    const kept = this.scratch.begin(true);
    for (let i = 0; i < frames; i++) {
      kept[i] = min(1, this.lastDamping / this.damping.at(i));
      this.lastDamping = this.damping.at(i);
    }
    return kept;
  }
}
