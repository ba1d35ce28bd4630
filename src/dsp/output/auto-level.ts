import { applyGains, BLOCK, createBlock, TINY } from '../block.js';
import { WHOLE } from '../filter/filter.js';
import { SLOT } from '../parameters/targets.js';
import { Ramp } from '../ramp.js';
import { Loudness } from './loudness.js';

/** All levels here are powers, so 10 dB is a factor of 10. */
const MOST_CUT = 10 ** (-30 / 10);
/** A filter that takes away more than this is shut, and stays quiet. */
const MOST_LOSS = 10 ** (14.5 / 10);

/** Long against a note, a wah's stroke or an LFO's cycle, so that the gain follows none of them. */
const MEMORY_SECONDS = 2.5;
/** After a knob has changed the sound, the memory is this short for this much playing. */
const HURRIED_MEMORY_SECONDS = 0.25;
const HURRY_SECONDS = 1;
/** The cutoff is not among them: a pedal plays it. */
const SHAPING_SLOTS = Int32Array.of(
  SLOT.q,
  SLOT.mode,
  SLOT.band,
  SLOT.mix,
  SLOT.drive,
  SLOT.regen,
  SLOT.poles,
);
/** What counts as the present. */
const RECENT_SECONDS = 0.05;

/** A note starts where the present is 3 dB over the dip before it, which is forgotten in this time. */
const BEFORE_SECONDS = 0.25;
const ATTACK = 10 ** (3 / 10);
/** While a soft note starts, the memory of louder ones fades this fast. It would outweigh soft playing for long. */
const SOFTER_SECONDS = 0.03;

/** A pause teaches nothing. It is 25 dB under the playing, or under the noise of a poor interface. */
const PAUSE_SHARE = 10 ** (-25 / 10);
/** A filter that sings does not fade with the note. So only the loud part of a note is compared with it. */
const SINGING_PAUSE_SHARE = 10 ** (-6 / 10);
const NOISE = 10 ** (-56 / 10);
/** Until the input has been this loud it may be only hiss, which gets no boost. */
const INSTRUMENT = 10 ** (-52 / 10);
/** A boost ends at once when the present has this much less loss than the past, as when a shut filter opens. */
const BOOST_HEADROOM = 10 ** (4.5 / 10);
/** The next note may hit the resonance, and too loud is worse than too soft. So the gain aims up to this low. */
const EXTRA_CUT = 10 ** (-1 / 10);
const LESS_BOOST = 10 ** (-2.5 / 10);

const FALL_MS = 4;
const RISE_MS = 50;
const SWITCH_MS = 300;

/**
 * The `autolevel` switch: one slow gain that makes the filtered sound as loud as the input. It is the ratio of
 * their energies over the last seconds of playing. Both sums start empty, so the first note sets the gain within
 * milliseconds, and each later one moves it less.
 */
export class AutoLevel {
  private readonly dry: Loudness;
  private readonly wet: Loudness;
  private readonly on: Ramp;
  private readonly blockSeconds: number;
  private readonly fall: number;
  private readonly rise: number;
  private readonly shaping = new Float64Array(SHAPING_SLOTS.length);
  private readonly gains = createBlock();
  /** Mean powers over the memory, and over the present. */
  private dryPower = NaN;
  private wetPower = NaN;
  private recentDry = NaN;
  private recentWet = NaN;
  private dryBefore = NaN;
  private loudestDry = NaN;
  private hurrySeconds = NaN;
  /** 1 if the filter sings by itself, and 0 if it is well short of that. */
  private sings = NaN;
  private pauseShare = NaN;
  /** The least gain until an instrument has been heard, and the least at present. */
  private unplayedCut = NaN;
  private mostCut = NaN;
  /** The gain that brings the filter's pass band to 0 dB. It is where the gain starts, and no boost. */
  private flat = NaN;
  private target = NaN;
  private gain = NaN;

  constructor(rate: number, channels: number) {
    this.dry = new Loudness(rate, channels);
    this.wet = new Loudness(rate, channels);
    this.on = new Ramp(rate, SWITCH_MS);
    this.on.reset(false);
    this.blockSeconds = BLOCK / rate;
    this.fall = 1 - Math.exp(-1000 / (FALL_MS * rate));
    this.rise = 1 - Math.exp(-1000 / (RISE_MS * rate));
  }

  setTargets(targets: Float64Array): void {
    const { shaping, on } = this;
    for (let n = 0; n < shaping.length; n++) {
      if (shaping[n] !== targets[SHAPING_SLOTS[n]]) this.hurrySeconds = HURRY_SECONDS;
      shaping[n] = targets[SHAPING_SLOTS[n]];
    }
    const mode = targets[SLOT.mode];
    this.flat = (1 - targets[SLOT.mix] * Math.min(mode, 1 - mode)) ** -2;
    if (on.isDown) this.forget();
    on.up = targets[SLOT.autolevel] > 0;

    // The filter sings from this `regen` on, where k passes 2. That counts over the last fifth of the way there.
    const singsFrom = 1 / (1 + 0.2 * targets[SLOT.q]);
    this.sings = Math.max(0, Math.min(1, (5 * targets[SLOT.regen]) / singsFrom - 4));
    this.pauseShare = PAUSE_SHARE * (SINGING_PAUSE_SHARE / PAUSE_SHARE) ** this.sings;
    // Its song is louder than any hiss, and must not be turned down to that.
    this.unplayedCut = MOST_CUT ** (1 - this.sings);
  }

  reset(): void {
    this.on.reset(this.on.up);
    this.forget();
  }

  /** Scales `wet` in place, which was made from `dry` faded in by `heard`. Switched off, it does nothing. */
  run(dry: Float64Array[], heard: Float64Array, wet: Float64Array[], frames: number): void {
    if (this.on.isDown) return;
    this.dry.run(dry, heard, frames);
    this.wet.run(wet, WHOLE, frames);
    const { gains, target, fall, rise } = this;
    const share = this.on.run(frames);
    let { gain } = this;
    for (let i = 0; i < frames; i++) {
      gain += (target - gain) * (target < gain ? fall : rise);
      gains[i] = 1 + share[i] * (gain - 1);
    }
    this.gain = gain;
    applyGains(wet, gains, frames);
  }

  settle(): void {
    if (this.on.isDown) return;
    this.dry.settle();
    this.wet.settle();
    this.learn();
    const ratio = this.dryPower / this.wetPower;
    // Each shortfall grows from nothing, so that a filter which changes nothing keeps its level.
    const cut = Math.max(EXTRA_CUT, Math.min(1, ratio) ** 0.25);
    const boost = Math.max(LESS_BOOST, Math.min(1, this.flat / ratio) ** 0.5);
    this.target = Math.sqrt(Math.max(this.mostCut, ratio * cut * boost));
  }

  private forget(): void {
    this.dry.reset();
    this.wet.reset();
    this.dryPower = this.recentDry = this.dryBefore = this.loudestDry = TINY;
    this.wetPower = this.recentWet = TINY / this.flat;
    this.hurrySeconds = 0;
    this.target = this.gain = Math.sqrt(this.flat);
  }

  /** Takes the last block into the mean powers, and keeps their ratio within what the gain may be. */
  private learn(): void {
    const { blockSeconds, flat } = this;
    const dry = this.dry.power + TINY;
    const wet = this.wet.power + TINY / flat;
    const recent = Math.min(1, blockSeconds / RECENT_SECONDS);
    this.recentDry += recent * (dry - this.recentDry);
    this.recentWet += recent * (wet - this.recentWet);
    this.loudestDry = Math.max(this.loudestDry, this.recentDry);
    this.makeRoomForSoftNotes();

    const pause = Math.max(this.pauseShare * this.dryPower, Math.min(NOISE, 0.1 * this.loudestDry));
    const playing = Math.min(1, this.recentDry / pause);
    const seconds = blockSeconds * playing * playing;
    const weight = seconds / (this.hurrySeconds > 0 ? HURRIED_MEMORY_SECONDS : MEMORY_SECONDS);
    this.hurrySeconds = Math.max(0, this.hurrySeconds - seconds);
    this.dryPower += weight * (dry - this.dryPower);
    this.wetPower += weight * (wet - this.wetPower);

    const trust = this.loudestDry / INSTRUMENT;
    const room = (BOOST_HEADROOM * this.recentDry) / (flat * this.recentWet) + MOST_LOSS * (1 - playing);
    const loss = flat * Math.max(1, Math.min(MOST_LOSS, trust * trust, room));
    // A song is never boosted.
    const mostLoss = loss + this.sings * (1 - loss);
    this.mostCut = Math.max(MOST_CUT, this.unplayedCut / Math.max(1, trust * trust * trust));
    this.wetPower = Math.max(this.dryPower / mostLoss, Math.min(this.dryPower / this.mostCut, this.wetPower));
  }

  /** Shrinks both mean powers alike, which leaves the gain where it is. A fading note or a pause does not do it. */
  private makeRoomForSoftNotes(): void {
    const { blockSeconds, recentDry } = this;
    this.dryBefore += (blockSeconds / BEFORE_SECONDS) * (recentDry - this.dryBefore);
    this.dryBefore = Math.min(recentDry, this.dryBefore);
    const starts = recentDry > Math.max(NOISE, ATTACK * this.dryBefore);
    const shrunk = Math.max(
      1 - blockSeconds / SOFTER_SECONDS,
      Math.min(1, (ATTACK * recentDry) / this.dryPower),
    );
    const kept = starts ? shrunk : 1;
    this.dryPower *= kept;
    this.wetPower *= kept;
  }
}
