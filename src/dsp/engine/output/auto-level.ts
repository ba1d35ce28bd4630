import { Response, Slot } from '../../../../build/engine/table';
import { Curve } from '../core/curve';
import { clamp, poleOf, TINY } from '../core/maths';
import { Path } from '../core/path';
import { Ramp } from '../core/ramp';
import { peakOf, scale } from '../core/signal';
import { Stage } from '../core/stage';
import { BLOCK, rate } from '../core/stream';
import { choiceOf, isOn, target } from '../core/targets';
import { regenOf } from '../filter/driven/gains';
import { Loudness } from './loudness';

/** All levels here are powers, so 10 dB is a factor of 10. */
function powerOf(dB: f64): f64 {
  return Math.pow(10, dB / 10);
}

const MOST_CUT: f64 = powerOf(-30);
/** A filter that takes away more than this is shut, and stays quiet. */
const MOST_LOSS: f64 = powerOf(14.5);

/** A band-pass has no pass band to speak of, and loses about this much of an instrument. */
const BAND_LOSS: f64 = powerOf(8);

/** Long against a note, a wah's stroke or an LFO's cycle, so that the gain follows none of them. */
const MEMORY_SECONDS: f64 = 2.5;
/** After a knob has changed the sound, the memory is this short for this much playing. */
const HURRIED_MEMORY_SECONDS: f64 = 0.25;
const HURRY_SECONDS: f64 = 1;
/** The cutoff is not among them: a pedal plays it. */
const SHAPING_SLOTS: StaticArray<Slot> = [
  Slot.q,
  Slot.mode,
  Slot.band,
  Slot.mix,
  Slot.drive,
  Slot.regen,
  Slot.poles,
  Slot.response,
  Slot.filter2Routing,
  Slot.filter2Response,
  Slot.filter2Q,
  Slot.lowsLevel,
  Slot.instrumentLevel,
  Slot.subLevel,
  Slot.synthLevel,
];
/** What counts as the present. */
const RECENT_SECONDS: f64 = 0.05;

/** A note starts where the present is 3 dB over the dip before it, which is forgotten in this time. */
const BEFORE_SECONDS: f64 = 0.25;
const ATTACK: f64 = powerOf(3);
/** While a soft note starts, the memory of louder ones fades this fast. It would outweigh soft playing for long. */
const SOFTER_SECONDS: f64 = 0.03;
/** Playing that is this much softer is another passage, and what the filter did to the last one says little of it. */
const OTHER_PASSAGE: f64 = powerOf(-10);
const OTHER_PASSAGE_SECONDS: f64 = 2;

/** A pause teaches nothing. It is 25 dB under the playing, or under the noise of a poor interface. */
const PAUSE_SHARE: f64 = powerOf(-25);
/** A filter that sings does not fade with the note. So only the loud part of a note is compared with it. */
const SINGING_PAUSE_SHARE: f64 = powerOf(-6);
const NOISE: f64 = powerOf(-56);
/** Until the input has been this loud it may be only hiss, which gets no boost. */
const INSTRUMENT: f64 = powerOf(-52);
/** A boost ends at once when the present has this much less loss than the past, as when a shut filter opens. */
const BOOST_HEADROOM: f64 = powerOf(4.5);
/** The next note may hit the resonance, and too loud is worse than too soft. So the gain aims up to this low. */
const EXTRA_CUT: f64 = powerOf(-1);
const LESS_BOOST: f64 = powerOf(-2.5);

/** No converter gives a sample this large. If it comes all of a sudden it is damage, and so is the ringing after it. */
const DAMAGE_PEAK: f64 = 1.5;
const SUDDEN: f64 = powerOf(15);
const RINGING: f64 = powerOf(3);
/** What lasts longer is a file that is very loud. */
const LONGEST_DAMAGE_SECONDS: f64 = 3;

const FALL_MS: f64 = 4;
const RISE_MS: f64 = 50;
const SWITCH_MS: f64 = 300;

/**
 * The `autolevel` switch: one slow gain that makes the filtered sound as loud as the input. It is the ratio of
 * their energies over the last seconds of playing. Both sums start empty, so the first note sets the gain within
 * milliseconds, and each later one moves it less.
 */
export class AutoLevel extends Stage {
  private readonly dry: Loudness = new Loudness();
  private readonly wet: Loudness = new Loudness();
  private readonly on: Ramp = new Ramp(SWITCH_MS);
  private readonly blockSeconds: f64 = BLOCK / rate;
  private readonly fall: f64 = 1 - poleOf(FALL_MS);
  private readonly rise: f64 = 1 - poleOf(RISE_MS);
  private readonly shaping: StaticArray<f64> = new StaticArray<f64>(SHAPING_SLOTS.length);
  private readonly whole: Curve = new Curve().hold(1);
  private readonly gains: Curve = new Curve();
  /** Mean powers over the memory, and over the present. */
  private dryPower: f64 = 0;
  private wetPower: f64 = 0;
  private recentDry: f64 = 0;
  private recentWet: f64 = 0;
  private dryBefore: f64 = 0;
  private loudestDry: f64 = 0;
  /** The share of the memory that soft notes have left, since the present was last as loud as it. */
  private shrunk: f64 = 1;
  private hurrySeconds: f64 = 0;
  private pedal: f64 = 0;
  /** Of the input in this block, and how long the damage has lasted, or 0. */
  private peak: f64 = 0;
  private damageSeconds: f64 = 0;
  /** 1 if the filter sings by itself, and 0 if it is well short of that. */
  private sings: f64 = 0;
  private pauseShare: f64 = 0;
  /** The least gain until an instrument has been heard, and the least at present. */
  private unplayedCut: f64 = 0;
  private mostCut: f64 = 0;
  /** The gain that brings the filter's pass band to 0 dB. It is where the gain starts, and no boost. */
  private flat: f64 = 0;
  /** The same, but 1 for a band-pass, which a note may hit fully. */
  private leastLoss: f64 = 0;
  private wanted: f64 = 0;
  private gain: f64 = 0;

  constructor(private readonly path: Path) {
    super();
  }

  aim(): void {
    // What a pedal sweeps is played too.
    const isPlayed = target(Slot.pedal) !== this.pedal;
    this.pedal = target(Slot.pedal);
    for (let n = 0; n < SHAPING_SLOTS.length; n++) {
      if (this.shaping[n] !== target(SHAPING_SLOTS[n]) && !isPlayed) this.hurrySeconds = HURRY_SECONDS;
      this.shaping[n] = target(SHAPING_SLOTS[n]);
    }
    const mode = isOn(Slot.response) ? 0 : target(Slot.mode);
    const passBand = 1 - target(Slot.mix) * min(mode, 1 - mode);
    const isBand = choiceOf(Slot.response) === i32(Response.bandpass) && target(Slot.mix) === 1;
    this.leastLoss = 1 / (passBand * passBand);
    this.flat = isBand ? BAND_LOSS : this.leastLoss;
    if (this.on.isDown) this.forget();
    this.on.up = isOn(Slot.autolevel);
    this.awake = !this.on.isDown;

    // The filter sings from this `regen` on, where k passes 2. That counts over the last fifth of the way there.
    const singsFrom = 1 / (1 + 0.2 * target(Slot.q));
    this.sings = clamp((5 * regenOf()) / singsFrom - 4, 0, 1);
    this.pauseShare = PAUSE_SHARE * Math.pow(SINGING_PAUSE_SHARE / PAUSE_SHARE, this.sings);
    // Its song is louder than any hiss, and must not be turned down to that.
    this.unplayedCut = Math.pow(MOST_CUT, 1 - this.sings);
  }

  reset(): void {
    this.on.reset(this.on.up);
    this.forget();
  }

  run(frames: i32): void {
    const path = this.path;
    this.dry.run(path.reference, path.share, frames);
    this.peak = max(this.peak, peakOf(path.reference, frames));
    this.wet.run(path.wet, this.whole, frames);
    const share = this.on.run(frames);
    const gains = this.gains.begin(true);
    let gain = this.gain;
    for (let i = 0; i < frames; i++) {
      gain += (this.wanted - gain) * (this.wanted < gain ? this.fall : this.rise);
      gains[i] = 1 + share.at(i) * (gain - 1);
    }
    this.gain = gain;
    scale(path.wet, path.wet, this.gains, frames);
  }

  settle(): void {
    this.awake = !this.on.isDown;
    const dry = this.dry.settle() + TINY;
    const wet = this.wet.settle() + TINY / this.flat;
    if (this.isDamage(dry, wet)) return;
    this.learn(dry, wet);
    const ratio = this.dryPower / this.wetPower;
    // Each shortfall grows from nothing, so that a filter which changes nothing keeps its level.
    const cut = max(EXTRA_CUT, sqrt(sqrt(min(1, ratio))));
    const boost = max(LESS_BOOST, sqrt(min(1, this.flat / ratio)));
    this.wanted = sqrt(max(this.mostCut, ratio * cut * boost));
  }

  private forget(): void {
    this.dry.reset();
    this.wet.reset();
    this.dryPower = this.recentDry = this.dryBefore = this.loudestDry = TINY;
    this.wetPower = this.recentWet = TINY / this.flat;
    this.hurrySeconds = this.peak = this.damageSeconds = 0;
    this.shrunk = 1;
    this.wanted = this.gain = sqrt(this.flat);
  }

  private isDamage(dry: f64, wet: f64): bool {
    const begins = this.peak > DAMAGE_PEAK && dry > SUDDEN * this.recentDry;
    const rings = dry > RINGING * this.recentDry + NOISE || wet > RINGING * this.recentWet + NOISE;
    this.peak = 0;
    this.damageSeconds =
      begins || (rings && this.damageSeconds > 0) ? this.damageSeconds + this.blockSeconds : 0;
    return this.damageSeconds > 0 && this.damageSeconds < LONGEST_DAMAGE_SECONDS;
  }

  /** Takes the last block into the mean powers, and keeps their ratio within what the gain may be. */
  private learn(dry: f64, wet: f64): void {
    const blockSeconds = this.blockSeconds;
    const flat = this.flat;
    const recent = min(1, blockSeconds / RECENT_SECONDS);
    this.recentDry += recent * (dry - this.recentDry);
    this.recentWet += recent * (wet - this.recentWet);
    this.loudestDry = max(this.loudestDry, this.recentDry);
    this.makeRoomForSoftNotes();

    const pause = max(this.pauseShare * this.dryPower, min(NOISE, 0.1 * this.loudestDry));
    const playing = min(1, this.recentDry / pause);
    const seconds = blockSeconds * playing * playing;
    const weight = seconds / (this.hurrySeconds > 0 ? HURRIED_MEMORY_SECONDS : MEMORY_SECONDS);
    this.hurrySeconds = max(0, this.hurrySeconds - seconds);
    this.dryPower += weight * (dry - this.dryPower);
    this.wetPower += weight * (wet - this.wetPower);

    const trust = this.loudestDry / INSTRUMENT;
    const room = (BOOST_HEADROOM * this.recentDry) / (flat * this.recentWet) + MOST_LOSS * (1 - playing);
    const loss = max(this.leastLoss, flat * min(MOST_LOSS, min(max(1, trust * trust), room)));
    // A song is never boosted.
    const mostLoss = loss + this.sings * (1 - loss);
    this.mostCut = max(MOST_CUT, this.unplayedCut / max(1, trust * trust * trust));
    this.wetPower = max(this.dryPower / mostLoss, min(this.dryPower / this.mostCut, this.wetPower));
  }

  /** Shrinks both mean powers alike, which leaves the gain where it is. A fading note or a pause does not do it. */
  private makeRoomForSoftNotes(): void {
    const blockSeconds = this.blockSeconds;
    const recentDry = this.recentDry;
    this.dryBefore += (blockSeconds / BEFORE_SECONDS) * (recentDry - this.dryBefore);
    this.dryBefore = min(recentDry, this.dryBefore);
    const starts = recentDry > max(NOISE, ATTACK * this.dryBefore);
    const shrunk = max(1 - blockSeconds / SOFTER_SECONDS, min(1, (ATTACK * recentDry) / this.dryPower));
    const kept: f64 = starts ? shrunk : 1;
    this.dryPower *= kept;
    this.wetPower *= kept;
    this.shrunk = recentDry > this.dryPower ? 1 : this.shrunk * kept;
    if (this.shrunk > OTHER_PASSAGE) return;
    this.shrunk = 1;
    this.hurrySeconds = OTHER_PASSAGE_SECONDS;
  }
}
