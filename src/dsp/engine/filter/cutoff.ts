import { Slot } from '../../../../build/engine/table';
import { MAX_CUTOFF_OF_RATE, MIN_CUTOFF_HZ } from '../../common/circuits';
import { Knob } from '../core/bank';
import { bothAt } from '../core/curve';
import { clamp } from '../core/maths';
import { both, exp2, left, mul, mulAdd, Pair, within } from '../core/pair';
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
  private readonly angle: Knob;
  private readonly envelopeDepth: Knob;
  private readonly lfoDepth: Knob;
  /** The cutoff without a note, and its ratio to a note, which is 0 while `sync` is off. */
  private restingHz: f64 = 0;
  private ratio: f64 = 0;

  constructor(
    private readonly path: Path,
    private readonly sources: Sources,
  ) {
    super();
    this.angle = path.bank.derived();
    this.envelopeDepth = path.bank.row(Slot.envDepth);
    this.lfoDepth = path.bank.row(Slot.lfoDepth);
  }

  aim(): void {
    this.restingHz = target(Slot.cutoff);
    this.ratio = target(Slot.ratio) * target(Slot.sync);
    this.followNote();
  }

  run(frames: i32): void {
    const angle = this.path.angle;
    const swept = !this.envelopeDepth.isZero || !this.lfoDepth.isZero;
    const count = angle.begin(swept || this.angle.moves, frames);
    if (swept) this.sweep(frames);
    else for (let i = 0; i < count; i++) angle.values[i] = bothAt(this.angle, i);
    const hz = (left(angle.at(frames - 1)) * rate) / Math.PI;
    this.path.cutoffHz = clamp(hz, MIN_CUTOFF_HZ, MAX_CUTOFF_OF_RATE * rate);
  }

  settle(): void {
    if (!this.path.leaving) this.followNote();
  }

  private followNote(): void {
    const syncedHz = this.ratio * this.sources.follower.pitchHz;
    this.angle.aim((Math.PI * (syncedHz > 0 ? syncedHz : this.restingHz)) / rate);
  }

  private sweep(frames: i32): void {
    const angles = this.path.angle.values;
    const envelope = this.sources.envelope;
    const hasEnvelope = !this.envelopeDepth.isZero;
    for (let i = 0; i < frames; i++)
      angles[i] = both(hasEnvelope ? envelope.at(i) * this.envelopeDepth.at(i) : 0);
    if (!this.lfoDepth.isZero) {
      const wave = this.sources.lfo.wave(frames);
      for (let i = 0; i < frames; i++) angles[i] = mulAdd(wave[i], bothAt(this.lfoDepth, i), angles[i]);
    }
    for (let i = 0; i < frames; i++) angles[i] = mul(exp2(angles[i]), bothAt(this.angle, i));
  }
}
