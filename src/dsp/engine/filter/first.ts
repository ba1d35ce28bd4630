import { Slot } from '../../../../build/engine/table';
import { heardDamping, LEAST_DAMPING, secondPeak } from '../../common/circuits';
import { Smoother, Domain } from '../core/bank';
import { Curve } from '../core/curve';
import { Path } from '../core/path';
import { Ramp } from '../core/ramp';
import { addTo, createSignal, scale, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { choiceOf, isOn, target } from '../core/targets';
import { DrivenFilter } from './driven/driven';
import { delayFrames } from './driven/oversampler';
import { LinearFilter } from './linear';
import { RESPONSES, Shapes, Taps } from './taps';

const HANDOVER_MS: f64 = 20;
/** With this much `band` the band mode sings as loudly as the low-pass, whose tap has a gain of 1. */
const FULL_SONG_BAND: f64 = 2 / LEAST_DAMPING;
/** From this `band` on, the song is that loud. Less turns it down, so a notch stays a notch. */
const SINGS_FULLY_FROM_BAND: f64 = 4;
/** The other responses sing as loudly. */
const SONGS: Shapes = { low: [], band: [0, FULL_SONG_BAND / 2, -FULL_SONG_BAND / 2], high: [] };

/**
 * The first two poles: the linear filter while `drive` and `regen` are 0, and else the driven one.
 *
 * It is the input that fades from one to the other, and the outputs are added. So the one that leaves rings out
 * just as the other rings up, and a resonance keeps its level. Each sleeps once it is unfed and silent.
 * A fade always runs to its end: turned round half-way it would have a corner, which the delay makes a click.
 */
export class FirstCircuit extends Stage {
  readonly linear: LinearFilter = new LinearFilter();
  readonly driven: DrivenFilter;
  private linearAwake: bool = true;
  /** Up for the driven filter. */
  private readonly fade: Ramp = new Ramp(HANDOVER_MS);
  private readonly linearShare: Curve = new Curve();
  private readonly drivenShare: Curve = new Curve();
  private readonly late: Signal = createSignal();
  private readonly damping: Smoother;
  private readonly mode: Smoother;
  private readonly regen: Smoother;
  private readonly poles: Smoother;
  /** `band`, and this circuit's part of it. */
  private readonly wholeBand: Smoother;
  private readonly band: Smoother;
  /** What is added to `band` at `regen` 1. */
  private readonly songBand: Smoother;
  private readonly taps: Taps = new Taps();
  private readonly songTaps: Taps = new Taps();

  constructor(private readonly path: Path) {
    super();
    this.driven = new DrivenFilter(path);
    this.damping = path.bank.row(Slot.q, Domain.reciprocal);
    this.mode = path.bank.row(Slot.mode);
    this.regen = path.bank.row(Slot.regen);
    this.poles = path.bank.row(Slot.poles);
    this.wholeBand = path.bank.row(Slot.band);
    this.band = path.bank.derived();
    this.songBand = path.bank.derived();
  }

  aim(): void {
    this.path.response.aim(choiceOf(Slot.response));
    const d = heardDamping(1 / target(Slot.q), target(Slot.regen));
    const peak = isOn(Slot.poles) ? secondPeak(d, target(Slot.mode)) : 1;
    this.band.aim(target(Slot.band) / peak);
    this.songBand.aim((FULL_SONG_BAND * min(1, target(Slot.band) / SINGS_FULLY_FROM_BAND)) / peak);
    this.driven.aim();
    this.wholeBand.isIdle = this.poles.isZero;
    if (!this.driven.gains.areRaised || !this.fade.isDown) return;
    this.fade.up = true;
    if (this.path.isLate) return;
    this.setLate(true);
    this.driven.reset();
    this.songBand.jump();
  }

  reset(): void {
    this.path.response.reset();
    this.linear.reset();
    this.driven.reset();
    this.setLate(this.driven.gains.areRaised);
    this.linearAwake = !this.path.isLate;
    this.fade.reset(this.path.isLate);
  }

  run(frames: i32): void {
    const path = this.path;
    path.delayFrames = this.fade.up ? Math.round(delayFrames()) : 0;
    path.response.run(frames);
    if (this.damping.isModulated || this.mode.isModulated) this.followSlots(frames);
    this.taps.respond(path.response, RESPONSES, this.mode, this.band, frames);
    if (path.isLate) {
      this.shareOut(frames);
      this.songTaps.respond(path.response, SONGS, this.mode, this.songBand, frames);
      const late = this.linearAwake ? this.late : path.wet;
      this.driven.run(late, path.source, this.drivenShare, this.taps, this.songTaps, frames);
    }
    if (!this.linearAwake) return;
    const share = path.isLate ? this.linearShare : path.share;
    const isWhole = share.isHeldAt(1);
    if (!isWhole) scale(path.wet, path.source, share, frames);
    this.linear.run(path.wet, isWhole ? path.source : path.wet, path.angle, this.damping, this.taps, frames);
    if (path.isLate) addTo(path.wet, this.late, frames);
  }

  settle(): void {
    const fade = this.fade;
    const gains = this.driven.gains;
    this.path.response.settle();
    if (this.linearAwake) this.linear.settle();
    if (!this.path.isLate) return;
    this.driven.settle();
    if (fade.isDown && gains.areRaised) fade.up = true;
    if (fade.isUp && !gains.areRaised && gains.areFaint) {
      fade.up = false;
      if (!this.linearAwake) {
        this.linear.reset();
        this.damping.glideFrom(this.driven.damping.value);
      }
      this.linearAwake = true;
    }
    if (fade.isUp && this.linear.isSilent) this.linearAwake = false;
    if (fade.isDown && this.driven.isSilent) this.setLate(false);
  }

  private setLate(isLate: bool): void {
    this.path.isLate = isLate;
    this.songBand.isIdle = this.driven.damping.isIdle = !isLate;
  }

  /** What `aim` works out from the targets, for each frame. */
  private followSlots(frames: i32): void {
    const regen = this.regen;
    const poles = this.poles;
    if (this.damping.isModulated && this.path.isLate) this.driven.followDamping(this.damping, regen, frames);
    if (poles.isZero) return;
    const band = this.band.overwrite();
    for (let i = 0; i < frames; i++) {
      const d = heardDamping(this.damping.at(i), regen.at(i));
      band[i] = this.wholeBand.at(i) / (1 + poles.at(i) * (secondPeak(d, this.mode.at(i)) - 1));
    }
  }

  private shareOut(frames: i32): void {
    const share = this.path.share;
    const late = (this.path.lateShare = this.fade.run(frames));
    const linear = this.linearShare.begin(share.moves || late.moves);
    const driven = this.drivenShare.begin(share.moves || late.moves);
    for (let i = 0; i < frames; i++) {
      driven[i] = share.at(i) * late.at(i);
      linear[i] = share.at(i) * (1 - late.at(i));
    }
  }
}
