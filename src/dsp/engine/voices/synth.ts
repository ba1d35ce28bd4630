import { Slot, SynthWave } from '../../../../build/engine/table';
import { Block, createBlock } from '../core/block';
import { Selector } from '../core/selector';
import { flush, poleOf } from '../core/maths';
import { Ramp } from '../core/ramp';
import { rate } from '../core/stream';
import { choiceOf, isOn, target } from '../core/targets';
import { Follower } from '../sources/pitch/follower';
import { Touch } from './touch';
import { waveAt } from './waves';

/** The RMS of a key that is struck hardest. The softest is 40 dB under it. */
const KEY_RMS: f64 = 0.125;
const SOFTEST: f64 = 0.1;
const KEY_ATTACK_MS: f64 = 1.5;
const KEY_RELEASE_MS: f64 = 10;
/** How quickly it goes silent when the instrument's note is in doubt, and comes back. */
const DOUBT_MS: f64 = 4;
/** Keeps a leap from clicking. */
const LEAST_GLIDE_MS: f64 = 1;
/** In frames. Above this pitch even the fundamental would alias. */
const LEAST_PERIOD: f64 = 2.5;
/** A smaller step of the pitch, as a logarithm, is a bend, and takes no glide. */
const BEND: f64 = 0.03;
const SWITCH_MS: f64 = 20;
/** Under this RMS a note is over, and the next one does not slide from it. */
const OVER: f64 = 1e-3;

/** An oscillator on the followed note: as loud as the instrument while its note is sure, or as the key was struck. */
export class Synth {
  readonly output: Block = createBlock();
  followsKeys: bool = true;
  private readonly wave: Selector = new Selector(SynthWave.sine + 1);
  private readonly sure: Ramp = new Ramp(DOUBT_MS);
  private readonly byKeys: Ramp = new Ramp(SWITCH_MS);
  private readonly attack: f64 = 1 - poleOf(KEY_ATTACK_MS);
  private readonly release: f64 = 1 - poleOf(KEY_RELEASE_MS);
  private ratio: f64 = 1;
  private glide: f64 = 0;
  /** The note's frequency, and that over the present one while it slides there. */
  private hz: f64 = 440;
  private logLag: f64 = 0;
  private phase: f64 = 0;
  /** Whether the next note follows this one with no rest between. */
  private isLegato: bool = false;
  /** The key's loudness, and where its envelope is. */
  private keyRms: f64 = 0;
  private rms: f64 = 0;

  constructor(
    private readonly follower: Follower,
    private readonly touch: Touch,
  ) {}

  aim(): void {
    const struck = SOFTEST + (1 - SOFTEST) * target(Slot.velocity);
    this.followsKeys = this.byKeys.up = !isOn(Slot.follow);
    this.keyRms = this.followsKeys && isOn(Slot.gate) ? KEY_RMS * struck * struck : 0;
    this.ratio = Math.pow(2, target(Slot.synthOctave));
    // After three time constants it has all but arrived.
    this.glide = poleOf(max(LEAST_GLIDE_MS, target(Slot.synthGlide) / 3));
    this.wave.aim(choiceOf(Slot.synthWave));
    this.follow();
    if (this.followsKeys) this.isLegato = this.keyRms > 0;
  }

  reset(): void {
    this.phase = this.rms = this.logLag = 0;
    this.isLegato = this.keyRms > 0;
    this.wave.reset();
    this.sure.reset(false);
    this.byKeys.reset(this.followsKeys);
  }

  run(frames: i32): void {
    const wave = this.wave;
    const sure = this.sure.run(frames);
    const byKeys = this.byKeys.run(frames);
    const played = this.touch.rms;
    wave.run(frames);
    for (let i = 0; i < frames; i++) {
      this.rms += (this.keyRms - this.rms) * (this.keyRms > this.rms ? this.attack : this.release);
      this.logLag *= this.glide;
      const period = max(
        LEAST_PERIOD,
        rate / (this.logLag === 0 ? this.hz : this.hz * Math.exp(-this.logLag)),
      );
      this.phase += 1 / period;
      this.phase -= floor(this.phase);
      let sum: f64 = 0;
      for (let n = 0; n < wave.shares.length; n++) {
        const share = wave.shares[n].at(i);
        if (share > 0) sum += share * waveAt(n, this.phase, period);
      }
      const heard = played[i] * sure.at(i);
      this.output[i] = sum * (heard + byKeys.at(i) * (this.rms - heard));
    }
  }

  /** A sound that is leaving keeps its note. */
  settle(leaving: bool): void {
    this.wave.settle();
    this.rms = flush(this.rms);
    if (abs(this.logLag) < 1e-9) this.logLag = 0;
    if (!this.followsKeys && this.touch.level < OVER) this.isLegato = false;
    if (!leaving) this.follow();
  }

  private follow(): void {
    const follower = this.follower;
    this.sure.up = follower.sure && !this.followsKeys;
    if (!follower.sure) return;
    const hz = this.ratio * follower.pitchHz;
    if (hz !== this.hz) {
      const leap = Math.log(hz / this.hz);
      this.logLag = !this.isLegato ? 0 : abs(leap) > BEND ? this.logLag + leap : this.logLag;
    }
    this.hz = hz;
    if (!this.followsKeys) this.isLegato = true;
  }
}
