import { createBlock } from '../../block.js';
import { Smoother, Smoothing } from '../../smoother.js';
import { Controls, LEAST_DAMPING, type Setting, SINGING_DAMPING } from '../filter.js';
import { PlayingLevel } from './playing-level.js';

/** Just past k = 2, where the diodes' leakage no longer keeps the circuit from oscillating. */
export const ONSET_DAMPING = -0.005;

/** The input stage's output for a sample of 1. */
const VOLTS = 0.5;
/** The make-up gain that very high drives tend to. It was fitted to guitars and basses at −18 dBFS peak. */
const SATURATED_MAKE_UP = 0.026;
/**
 * At a gain G, the input stage makes an instrument of the playing level L louder by about G / (1 + SQUEEZE L G).
 * It was fitted to the same recordings, from −30 to −6 dBFS peak.
 */
const SQUEEZE = 0.72;
/** The time constant of what follows the playing level or the damping. Faster, it would tick. */
const LAG_MS = 8;
/** The make-up gain at `regen` 1. It puts the oscillation at −11 dBFS peak, which is −14 dBFS RMS. */
const SINGING_MAKE_UP = 0.85;
/** Below these, 0.1 dB of drive and 0.002 of regen, the linear filter can take over unheard. */
const FAINT_DRIVE_ROOT = 10 ** (0.1 / 160);
const FAINT_REGEN = 0.002;

/** Glides the driven circuit's controls, and derives its gains from them, for each frame of a block. */
export class DrivenKnobs {
  readonly controls: Controls;
  readonly theta = createBlock();
  readonly d = createBlock();
  readonly p = createBlock();
  readonly g = createBlock();
  /** The input stage gives `swing × tanh(gain × x)` volts, and a volt at the output is `makeUp`. */
  readonly gain = createBlock();
  readonly swing = createBlock();
  readonly makeUp = createBlock();
  /**
   * The factor on the capacitors' voltages. It takes off what a rise of the make-up gain would add: else, as
   * `drive` falls, a resonance that still rings from the loud signal would burst out.
   */
  readonly shrink = createBlock();
  /** Gains glide as their eighth roots. That is nearly a glide in dB, and costs three squarings. */
  private readonly driveRoot: Smoother;
  private readonly trimRoot: Smoother;
  private readonly regen: Smoother;
  private readonly songBand: Smoother;
  private readonly playing: PlayingLevel;
  private readonly lag = new Smoothing();
  /** SQUEEZE times the playing level. */
  private readonly squeeze = new Smoother(this.lag);
  /** How far the damping is under LEAST_DAMPING, a little late. */
  private readonly excess = new Smoother(this.lag);
  private lastMakeUp = NaN;

  constructor(
    rate: number,
    private readonly smoothing: Smoothing,
  ) {
    this.controls = new Controls(rate, smoothing);
    this.driveRoot = new Smoother(smoothing);
    this.trimRoot = new Smoother(smoothing);
    this.regen = new Smoother(smoothing);
    this.songBand = new Smoother(smoothing);
    this.playing = new PlayingLevel(rate);
    this.lag.pole = Math.exp(-1000 / (LAG_MS * rate));
  }

  /** Whether `drive` or `regen` is set above 0. */
  get areRaised(): boolean {
    const { driveRoot, regen } = this;
    return driveRoot.target - 1 + regen.target > 0;
  }

  /** Whether both have glided to next to nothing. */
  get areFaint(): boolean {
    return Math.max(this.driveRoot.value - FAINT_DRIVE_ROOT, this.regen.value - FAINT_REGEN) < 0;
  }

  setTargets(setting: Setting): void {
    const { controls } = this;
    controls.setTargets(setting);
    controls.d.target += setting.regen * (SINGING_DAMPING - controls.d.target);
    this.driveRoot.target = 10 ** (setting.driveDb / 160);
    this.trimRoot.target = 10 ** (setting.trimDb / 160);
    this.regen.target = setting.regen;
    this.songBand.target = setting.songBand;
  }

  reset(): void {
    this.controls.reset();
    this.driveRoot.reset();
    this.trimRoot.reset();
    this.regen.reset();
    this.songBand.reset();
    this.playing.reset();
    this.squeeze.value = this.squeeze.target = 0;
    this.excess.target = 0;
    this.excess.value = Math.max(0, LEAST_DAMPING - this.controls.d.value);
    this.lastMakeUp = Infinity;
  }

  /** Glides on from the linear filter's controls, and from no drive. */
  takeOver(controls: Controls): void {
    this.controls.takeOver(controls);
    this.driveRoot.value = 1;
    this.regen.value = this.excess.value = 0;
  }

  /** Only the make-up for `trim` depends on the input. */
  listen(input: Float64Array[], frames: number): void {
    if (!this.trimRoot.isOne) this.playing.listen(input, frames);
  }

  run(share: Float64Array, frames: number): void {
    this.glideControls(frames);
    this.deriveGains(share, frames);
  }

  settle(): void {
    this.controls.settle();
    this.driveRoot.settle();
    this.trimRoot.settle();
    this.regen.settle();
    this.songBand.settle();
    this.playing.settle();
    this.squeeze.target = SQUEEZE * this.playing.rms;
    this.squeeze.settle();
    this.excess.settle();
  }

  /** One loop for all, since each glide alone would keep the CPU waiting for its own last result. */
  private glideControls(frames: number): void {
    const { controls, theta: thetas, d: ds, p: ps, g: gs } = this;
    const { pole } = this.smoothing;
    const thetaTarget = controls.theta.target;
    const dTarget = controls.d.target;
    const pTarget = controls.p.target;
    const gTarget = controls.g.target;
    let theta = controls.theta.value;
    let d = controls.d.value;
    let p = controls.p.value;
    let g = controls.g.value;
    for (let i = 0; i < frames; i++) {
      thetas[i] = theta = thetaTarget + (theta - thetaTarget) * pole;
      ds[i] = d = dTarget + (d - dTarget) * pole;
      ps[i] = p = pTarget + (p - pTarget) * pole;
      gs[i] = g = gTarget + (g - gTarget) * pole;
    }
    controls.theta.value = theta;
    controls.d.value = d;
    controls.p.value = p;
    controls.g.value = g;
  }

  /**
   * The make-up gain undoes what `drive` adds to a normal guitar's loudness, and what `trim` adds to that of the
   * instrument which is playing. With `trim` at 0 it depends on the knobs alone.
   *
   * An oscillation has a level of its own, which neither must change. So as the circuit begins to sing, the
   * make-up moves from its output to its input: a cut goes after the input stage and a boost before it, where it
   * cannot raise the swing.
   */
  private deriveGains(share: Float64Array, frames: number): void {
    const { d: ds, g: gs, gain, swing, makeUp, shrink } = this;
    const squeeze = this.squeeze.run(frames);
    const songBand = this.songBand.run(frames);
    const { pole } = this.smoothing;
    const driveTarget = this.driveRoot.target;
    const trimTarget = this.trimRoot.target;
    const regenTarget = this.regen.target;
    let driveRoot = this.driveRoot.value;
    let trimRoot = this.trimRoot.value;
    let regen = this.regen.value;
    const lagPole = this.lag.pole;
    let excess = this.excess.value;
    let { lastMakeUp } = this;
    for (let i = 0; i < frames; i++) {
      driveRoot = driveTarget + (driveRoot - driveTarget) * pole;
      trimRoot = trimTarget + (trimRoot - trimTarget) * pole;
      regen = regenTarget + (regen - regenTarget) * pole;
      let drive = driveRoot * driveRoot;
      drive *= drive;
      drive *= drive;
      let total = driveRoot * trimRoot;
      total *= total;
      total *= total;
      total *= total;
      const forDrive = 1 + SATURATED_MAKE_UP * (drive - 1);
      let level = (forDrive * (1 + squeeze[i] * total)) / (total * (1 + squeeze[i] * drive));
      let volts = VOLTS * share[i];
      const d = ds[i];
      excess *= lagPole;
      if (d < LEAST_DAMPING) excess += (1 - lagPole) * (LEAST_DAMPING - d);
      if (excess > 0) {
        const onset = Math.min(1, excess / (LEAST_DAMPING - ONSET_DAMPING));
        const capped = level - onset * Math.max(0, level - 1);
        const singing = Math.max(0, (LEAST_DAMPING - excess) / SINGING_DAMPING);
        total *= level / capped;
        level = capped + singing * singing * singing * (SINGING_MAKE_UP - capped);
        volts *= Math.min(1, capped / level);
        // The band's tap grows with the damping, and the song must not.
        gs[i] += (singing * songBand[i] * LEAST_DAMPING) / Math.max(LEAST_DAMPING, d);
      }
      gain[i] = total;
      swing[i] = volts;
      makeUp[i] = level / VOLTS;
      shrink[i] = level > lastMakeUp ? lastMakeUp / level : 1;
      lastMakeUp = level;
    }
    this.driveRoot.value = driveRoot;
    this.trimRoot.value = trimRoot;
    this.regen.value = regen;
    this.excess.value = excess;
    this.lastMakeUp = lastMakeUp;
  }
}
