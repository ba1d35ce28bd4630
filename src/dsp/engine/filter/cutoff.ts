import { Mod1Source, Slot } from '../../../../build/engine/table';
import { MAX_CUTOFF_OF_RATE, MIN_CUTOFF_HZ } from '../../common/circuits';
import { Smoother, Domain } from '../core/bank';
import { Block, createBlock, fill, setTwo, twoOf } from '../core/block';
import { clamp } from '../core/maths';
import { both, exp2, mul, mulAdd, Pair, within } from '../core/pair';
import { Path } from '../core/path';
import { Stage } from '../core/stage';
import { rate } from '../core/stream';
import { target } from '../core/targets';
import { Sources } from '../sources/sources';

/** Holds an angle to the cutoffs that a circuit can have. */
export function limitAngle(angle: Pair): Pair {
  return within(angle, both((Math.PI * MIN_CUTOFF_HZ) / rate), both(Math.PI * MAX_CUTOFF_OF_RATE));
}

/** Sets the path's angle: `cutoff` or the synced note, moved by each source at its depth in octaves. */
export class Cutoff extends Stage {
  private readonly resting: Smoother;
  private readonly envelopeDepth: Smoother;
  private readonly lfoDepth: Smoother;
  private readonly triggerDepth: Smoother;
  private readonly stepsDepth: Smoother;
  private readonly swept: Block = createBlock();
  /** The cutoff without a note, and its ratio to a note, which is 0 while `sync` is off. */
  private restingHz: f64 = 0;
  private ratio: f64 = 0;

  constructor(
    private readonly path: Path,
    private readonly sources: Sources,
  ) {
    super();
    this.resting = path.bank.steered(Slot.cutoff, Domain.angle);
    this.envelopeDepth = path.bank.row(Slot.envDepth);
    this.lfoDepth = path.bank.row(Slot.lfoDepth);
    this.triggerDepth = path.bank.row(Slot.triggerDepth);
    this.stepsDepth = path.bank.row(Slot.stepsDepth);
  }

  aim(): void {
    this.restingHz = target(Slot.cutoff);
    this.ratio = target(Slot.ratio) * target(Slot.sync);
    this.followNote();
  }

  run(frames: i32): void {
    const angle = this.path.angle;
    const hasLfo = !this.lfoDepth.isZero;
    const swept =
      hasLfo || !this.envelopeDepth.isZero || !this.triggerDepth.isZero || !this.stepsDepth.isZero;
    angle.moves = swept || this.resting.moves;
    angle.left = swept ? this.swept : this.resting.values;
    angle.part(hasLfo && this.sources.lfo.wave(frames).differ);
    if (swept) this.sweep(frames);
    const hz = (angle.left[frames - 1] * rate) / Math.PI;
    this.path.cutoffHz = clamp(hz, MIN_CUTOFF_HZ, MAX_CUTOFF_OF_RATE * rate);
  }

  settle(): void {
    if (!this.path.leaving) this.followNote();
  }

  private followNote(): void {
    const syncedHz = this.ratio * this.sources.follower.pitchHz;
    this.resting.aim((syncedHz > 0 ? syncedHz : this.restingHz) * (Math.PI / rate));
  }

  private sweep(frames: i32): void {
    const sources = this.sources;
    const angle = this.path.angle;
    fill(angle.left, 0, frames);
    this.add(Mod1Source.envelope, this.envelopeDepth, frames);
    this.add(Mod1Source.trigger, this.triggerDepth, frames);
    this.add(Mod1Source.steps, this.stepsDepth, frames);
    if (!this.lfoDepth.isZero) {
      const wave = sources.lfo.wave(frames);
      if (angle.differ) addAt(angle.right, angle.left, wave.right, this.lfoDepth, frames);
      addAt(angle.left, angle.left, wave.left, this.lfoDepth, frames);
    }
    this.raise(angle.left, frames);
    if (angle.differ) this.raise(angle.right, frames);
  }

  private add(source: Mod1Source, depth: Smoother, frames: i32): void {
    const octaves = this.path.angle.left;
    if (!depth.isZero) addAt(octaves, octaves, this.sources.curve(source, frames), depth, frames);
  }

  /** From octaves to angles. */
  private raise(side: Block, frames: i32): void {
    const resting = this.resting.values;
    for (let i = 0; i < frames; i += 2) setTwo(side, i, mul(exp2(twoOf(side, i)), twoOf(resting, i)));
  }
}

/** `to` = `from` + `source` × `depth`. */
function addAt(to: Block, from: Block, source: Block, depth: Smoother, frames: i32): void {
  const depths = depth.values;
  for (let i = 0; i < frames; i += 2)
    setTwo(to, i, mulAdd(twoOf(source, i), twoOf(depths, i), twoOf(from, i)));
}
