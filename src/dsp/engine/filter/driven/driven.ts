import { Slot } from '../../../../../build/engine/table';
import { LEAST_DAMPING, withRegen } from '../../../common/circuits';
import { Smoother } from '../../core/bank';
import { Curve } from '../../core/curve';
import { add, both, flushPair, largestOf, mul, pair, size } from '../../core/pair';
import { Path } from '../../core/path';
import { forEachPair, Signal } from '../../core/signal';
import { channels } from '../../core/stream';
import { target } from '../../core/targets';
import { limitAngle } from '../cutoff';
import { SILENT } from '../linear';
import { Taps } from '../taps';
import { Circuit, Coefficients } from './circuit';
import { Gains, ONSET_DAMPING, regenOf } from './gains';
import { HowlGuard } from './howl-guard';
import { Oversampler, stepsPerFrame } from './oversampler';

/** Stands for the circuit's noise. From here an oscillation at 20 Hz takes 0.6 s to grow. */
const SEED_VOLTS: f64 = 1e-4;

/** The circuit with its input stage and its diodes, oversampled. */
export class DrivenFilter {
  readonly gains: Gains;
  /** 2 − k, with `regen`. */
  readonly damping: Smoother;
  readonly circuits: StaticArray<Circuit> = forEachPair<Circuit>(() => new Circuit());
  private readonly oversamplers: StaticArray<Oversampler> = forEachPair<Oversampler>(() => new Oversampler());
  private readonly coefficients: Coefficients = new Coefficients();
  private readonly guard: HowlGuard = new HowlGuard();
  private lastDamping: f64 = 0;
  private askedDamping: f64 = 0;

  constructor(private readonly path: Path) {
    this.gains = new Gains(path);
    this.damping = path.bank.derived();
  }

  /** The resamplers on the way up may still be busy: their signal is cut off at the input stage. */
  get isSilent(): bool {
    for (let p = 0; p < this.circuits.length; p++) {
      if (largestOf(add(size(this.circuits[p].u), size(this.circuits[p].w))) >= SILENT) return false;
    }
    return true;
  }

  aim(): void {
    this.askedDamping = withRegen(1 / target(Slot.q), regenOf());
    this.gains.aim();
    this.guard.aim();
    this.steer();
  }

  reset(): void {
    this.guard.reset();
    this.gains.reset(this.damping.value);
    for (let p = 0; p < this.circuits.length; p++) {
      this.circuits[p].u = this.circuits[p].w = both(0);
      this.oversamplers[p].reset();
    }
  }

  /** For frames in which a slot moves `q`. */
  followDamping(overQ: Curve, regen: Curve, frames: i32): void {
    const damping = this.damping.overwrite();
    const least = this.guard.holds ? LEAST_DAMPING : -Infinity;
    for (let i = 0; i < frames; i++) damping[i] = max(least, withRegen(overQ.at(i), regen.at(i)));
  }

  /** `song` has what the band's tap gains as the circuit sings. */
  run(output: Signal, input: Signal, share: Curve, taps: Taps, song: Taps, frames: i32): void {
    const gains = this.gains;
    const steps = stepsPerFrame();
    this.guard.listen(input, frames);
    gains.listen(input, frames);
    const knobsMove = this.path.angle.moves || this.damping.moves || share.moves || taps.moves || song.moves;
    const moves = knobsMove || gains.movesAt(this.damping.value);
    for (let i = 0; i < frames; i++) {
      if (moves || i === 0) this.tune(i, share.at(i), taps, song.band[i]);
      for (let p = 0; p < output.length; p++) {
        const oversampler = this.oversamplers[p];
        oversampler.up(input[p][i], gains.gain, gains.swing);
        this.circuits[p].run(oversampler.inner, steps, this.coefficients);
        output[p][i] = oversampler.down();
      }
    }
  }

  settle(): void {
    this.guard.settle();
    this.steer();
    this.gains.settle();
    for (let p = 0; p < this.circuits.length; p++) {
      const circuit = this.circuits[p];
      this.oversamplers[p].settle();
      circuit.u = flushPair(circuit.u);
      circuit.w = flushPair(circuit.w);
      if (this.lastDamping >= ONSET_DAMPING) continue;
      // An oscillation needs something to grow from.
      const isEmpty = f64x2.lt(add(size(circuit.u), size(circuit.w)), both(SEED_VOLTS / 2));
      circuit.u = v128.bitselect(pair(SEED_VOLTS, 2 * p + 1 < channels ? SEED_VOLTS : 0), circuit.u, isEmpty);
    }
  }

  private steer(): void {
    this.damping.aim(this.guard.holds ? max(this.askedDamping, LEAST_DAMPING) : this.askedDamping);
  }

  private tune(frame: i32, share: f64, taps: Taps, song: f64): void {
    const gains = this.gains;
    const d = this.damping.at(frame);
    this.lastDamping = d;
    const lastMakeUp = gains.makeUp;
    gains.derive(frame, d, share);
    const makeUp = gains.makeUp;
    if (makeUp > lastMakeUp) this.shrink(lastMakeUp / makeUp);
    let band = taps.band[frame];
    // The band's tap grows with the damping, and the song must not.
    if (gains.singing > 0) band += (gains.singing * song * LEAST_DAMPING) / max(LEAST_DAMPING, d);
    const angle = mul(limitAngle(this.path.angle.at(frame)), both(1 / f64(stepsPerFrame())));
    this.coefficients.derive(angle, d, makeUp * taps.low[frame], makeUp * band, makeUp * taps.high[frame]);
  }

  /**
   * Takes off the capacitors what a rise of the make-up gain would add. Else, as `drive` falls, a resonance that
   * still rings from the loud signal would burst out.
   */
  private shrink(factor: f64): void {
    for (let p = 0; p < this.circuits.length; p++) {
      const circuit = this.circuits[p];
      circuit.u = mul(circuit.u, both(factor));
      circuit.w = mul(circuit.w, both(factor));
    }
  }
}
