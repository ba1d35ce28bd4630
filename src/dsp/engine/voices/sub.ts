import { Slot } from '../../../../build/engine/table';
import { Block, createBlock } from '../core/block';
import { TINY } from '../core/maths';
import { rate } from '../core/stream';
import { target } from '../core/targets';
import { ANY } from '../sources/pitch/instruments';
import { Tracker } from '../sources/pitch/tracker';
import { Sources } from '../sources/sources';
import { Touch } from './touch';

/** It listens at about this rate, through low-passes in a row that lie half an octave apart. */
const LISTENING_RATE: f64 = 6000;
const HIGHEST_HZ: f64 = 1100;
const BANDS: i32 = 11;
/** The share of the power that must be left after a low-pass: to move down to it, and to stay there. */
const ENOUGH: f64 = 0.02;
const STILL_ENOUGH: f64 = 0.002;
/** The thump of a pluck rings in every band. So it moves down a band only after about half of that one's cycle, in θ. */
const PATIENCE: f64 = 1.5;
const POWER_MS: f64 = 8;
/** A third harmonic, as inverting every second cycle gives. Small speakers need it. */
const THIRD: f64 = 0.2;

/** A low-pass of two poles. Its two states circle once in each cycle of what it lets through. */
class Band {
  low: f64 = 0;
  band: f64 = 0;
  lastLow: f64 = 0;
  lastBand: f64 = 0;
  power: f64 = 0;
  private lowState: f64 = 0;
  private bandState: f64 = 0;
  private readonly gain: f64;

  constructor(readonly t: f64) {
    this.gain = 1 / (1 + t * (Math.SQRT2 + t));
  }

  reset(): void {
    this.low = this.band = this.power = this.lowState = this.bandState = 0;
  }

  step(x: f64, powerPull: f64): f64 {
    this.lastLow = this.low;
    this.lastBand = this.band;
    const band = (this.band = (this.bandState + this.t * (x - this.lowState)) * this.gain);
    const low = (this.low = this.lowState + this.t * band);
    this.bandState = 2 * band - this.bandState + TINY;
    this.lowState = 2 * low - this.lowState;
    this.power += powerPull * (low * low + 0.25 * band * band - this.power);
    return low;
  }

  /** How far they have circled in the last step, in radians. */
  get turn(): f64 {
    const cross = 2 * (this.low * this.lastBand - this.band * this.lastLow);
    return Math.atan2(cross, 4 * this.low * this.lastLow + this.band * this.lastBand);
  }
}

/**
 * An octave below the input. The lowest low-pass that still lets something through holds the fundamental nearly alone,
 * and the sub turns half as far as that does, from moment to moment. So it starts with the note. A weak fundamental or
 * a rumble can mislead it, so a tracker's pitch takes over once that is sure.
 */
export class Sub {
  readonly output: Block = createBlock();
  private readonly stride: i32 = max(1, i32(Math.round(rate / LISTENING_RATE)));
  private readonly powerPull: f64 = 1 - Math.exp((-1000 * f64(this.stride)) / (POWER_MS * rate));
  private readonly bands: Band[] = [];
  /** For when `follow` has no tracker running. */
  private readonly tracker: Tracker = new Tracker(ANY);
  private sureHz: f64 = 0;
  private chosen: i32 = 0;
  private waited: f64 = 0;
  private sum: f64 = 0;
  private summed: i32 = 0;
  /** In radians: where it is, and its way in one frame. */
  private phase: f64 = 0;
  private step: f64 = 0;

  constructor(
    private readonly touch: Touch,
    private readonly sources: Sources,
  ) {
    for (let n = 0, hz = HIGHEST_HZ; n < BANDS; n++, hz *= Math.SQRT1_2)
      this.bands.push(new Band(Math.tan(Math.PI * min(0.4, (hz * this.stride) / rate))));
  }

  aim(): void {
    this.tracker.hum.setTrim(target(Slot.trim));
  }

  reset(): void {
    this.tracker.reset();
    this.sureHz = this.waited = this.sum = this.phase = this.step = this.summed = this.chosen = 0;
    for (let n = 0; n < BANDS; n++) this.bands[n].reset();
  }

  run(frames: i32): void {
    if (!this.sources.follower.listens)
      this.tracker.run(this.touch.samples, frames, this.sources.onsets.frame);
    for (let i = 0; i < frames; i++) {
      this.sum += this.touch.samples[i];
      if (++this.summed === this.stride) this.listen();
      this.phase += this.step;
      const sine = Math.sin(this.phase);
      this.output[i] = Math.SQRT2 * this.touch.rms[i] * sine * (1 + THIRD * (3 - 4 * sine * sine));
    }
  }

  settle(): void {
    const follower = this.sources.follower;
    if (follower.listens) this.sureHz = follower.sure ? follower.pitchHz : 0;
    else this.sureHz = this.tracker.sure ? this.tracker.pitchHz : 0;
  }

  private listen(): void {
    const bands = this.bands;
    let x = this.sum / this.stride;
    let chosen = 0;
    for (let n = 0; n < BANDS; n++) {
      x = bands[n].step(x, this.powerPull);
      if (bands[n].power > bands[0].power * (n > this.chosen ? ENOUGH : STILL_ENOUGH)) chosen = n;
    }
    this.waited = chosen > this.chosen ? this.waited + bands[this.chosen + 1].t : 0;
    if (chosen < this.chosen) this.chosen = chosen;
    else if (this.waited > PATIENCE) {
      this.chosen++;
      this.waited = 0;
    }
    this.sum = this.summed = 0;
    this.step =
      this.sureHz > 0 ? (Math.PI * this.sureHz) / rate : bands[this.chosen].turn / (2 * this.stride);
    this.phase -= 2 * Math.PI * floor(this.phase / (2 * Math.PI));
  }
}
