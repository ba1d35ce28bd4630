import { Response, Slot } from '../../../../../build/engine/table';
import { LEAST_DAMPING, SINGING_DAMPING } from '../../../common/circuits';
import { Bank, Smoother, Domain } from '../../core/bank';
import { flush, poleOf } from '../../core/maths';
import { Path } from '../../core/path';
import { Signal } from '../../core/signal';
import { choiceOf, target } from '../../core/targets';
import { PlayingLevel } from './playing-level';

/** Just past k = 2, where the diodes' leakage no longer keeps the circuit from oscillating. */
export const ONSET_DAMPING: f64 = -0.005;

/** The input stage's output for a sample of 1. */
const VOLTS: f64 = 0.5;
/** The make-up gain that very high drives tend to. It was fitted to guitars and basses at −18 dBFS peak. */
const SATURATED_MAKE_UP: f64 = 0.026;
/**
 * At a gain G, the input stage makes an instrument of the playing level L louder by about G / (1 + SQUEEZE L G).
 * It was fitted to the same recordings, from −30 to −6 dBFS peak.
 */
const SQUEEZE: f64 = 0.72;
/** The time constant of what follows the playing level or the damping. Faster, it would tick. */
const LAG_MS: f64 = 8;
/** The make-up gain at `regen` 1. It puts the oscillation at −11 dBFS peak, which is −14 dBFS RMS. */
const SINGING_MAKE_UP: f64 = 0.85;
/** Below these, 0.1 dB of drive and 0.002 of regen, the linear filter can take over unheard. */
const FAINT_DRIVE_ROOT: f64 = Math.pow(10, 0.1 / 160);
const FAINT_REGEN: f64 = 0.002;

/** Ahead of the formants the circuit is flat, and a song would only change its level. */
export function regenOf(): f64 {
  return choiceOf(Slot.response) === i32(Response.vowel) ? 0 : target(Slot.regen);
}

function eighthPower(root: f64): f64 {
  const square = root * root;
  return square * square * (square * square);
}

/**
 * The gains around the driven circuit. The make-up gain undoes what `drive` adds to a normal guitar's loudness, and
 * what `trim` adds to that of the instrument which is playing. With `trim` at 0 it depends on the knobs alone.
 *
 * An oscillation has a level of its own, which neither must change. So as the circuit begins to sing, the
 * make-up moves from its output to its input: a cut goes after the input stage and a boost before it, where it
 * cannot raise the swing.
 */
export class Gains {
  /** In this frame the input stage gives `swing × tanh(gain × x)` volts, and a volt at the output is `makeUp`. */
  gain: f64 = 0;
  swing: f64 = 0;
  makeUp: f64 = 0;
  /** From 0 to 1 at `regen` 1. */
  singing: f64 = 0;
  private readonly drive: Smoother;
  private readonly trim: Smoother;
  private readonly regen: Smoother;
  private readonly playing: PlayingLevel = new PlayingLevel();
  private readonly lagBank: Bank = new Bank(LAG_MS, LAG_MS);
  private readonly lagPole: f64 = poleOf(LAG_MS);
  /** SQUEEZE times the playing level. */
  private readonly squeeze: Smoother = this.lagBank.derived();
  /** How far the damping is under LEAST_DAMPING, a little late. */
  private excess: f64 = 0;

  constructor(private readonly path: Path) {
    const bank = path.bank;
    this.drive = bank.row(Slot.drive, Domain.gainRoot);
    this.trim = bank.row(Slot.trim, Domain.gainRoot);
    this.regen = bank.steered(Slot.regen, Domain.plain);
    this.lagBank.aim();
  }

  /** Whether `drive` or `regen` is set above 0, or a slot moves `drive`. */
  get areRaised(): bool {
    return this.drive.target > 1 || this.regen.target > 0 || this.path.drivesBySlot;
  }

  /** Whether both have glided to next to nothing. */
  get areFaint(): bool {
    return this.drive.value < FAINT_DRIVE_ROOT && this.regen.value < FAINT_REGEN;
  }

  /** Whether they could differ from frame to frame, at a steady damping. */
  movesAt(d: f64): bool {
    return this.drive.moves || this.trim.moves || this.squeeze.moves || this.excess > 0 || d < LEAST_DAMPING;
  }

  aim(): void {
    this.regen.aim(regenOf());
  }

  reset(d: f64): void {
    this.playing.reset();
    this.squeeze.aim(0);
    this.lagBank.reset();
    this.excess = max(0, LEAST_DAMPING - d);
    this.makeUp = Infinity;
  }

  /** Call it ahead of each block. Only the make-up for `trim` depends on the input. */
  listen(input: Signal, frames: i32): void {
    if (!this.trim.isHeldAt(1)) this.playing.listen(input, frames);
    this.lagBank.run(frames);
  }

  derive(frame: i32, d: f64, share: f64): void {
    const squeeze = this.squeeze.at(frame);
    const drive = eighthPower(this.drive.at(frame));
    let gain = eighthPower(this.drive.at(frame) * this.trim.at(frame));
    let level =
      ((1 + SATURATED_MAKE_UP * (drive - 1)) * (1 + squeeze * gain)) / (gain * (1 + squeeze * drive));
    let swing = VOLTS * share;
    let singing: f64 = 0;
    const excess = (this.excess =
      this.excess * this.lagPole + (1 - this.lagPole) * max(0, LEAST_DAMPING - d));
    if (excess > 0) {
      const onset = min(1, excess / (LEAST_DAMPING - ONSET_DAMPING));
      const capped = level - onset * max(0, level - 1);
      singing = max(0, (LEAST_DAMPING - excess) / SINGING_DAMPING);
      gain *= level / capped;
      level = capped + singing * singing * singing * (SINGING_MAKE_UP - capped);
      swing *= min(1, capped / level);
    }
    this.gain = gain;
    this.swing = swing;
    this.makeUp = level / VOLTS;
    this.singing = singing;
  }

  settle(): void {
    this.playing.settle();
    this.squeeze.aim(SQUEEZE * this.playing.rms);
    this.lagBank.settle();
    this.excess = flush(this.excess);
  }
}
