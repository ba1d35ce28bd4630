import { LEAST_DAMPING, Setting, SINGING_DAMPING } from './filter.js';

/** With this much `band` the band mode sings as loudly as the low-pass, whose tap has a gain of 1. */
const FULL_SONG_BAND = 2 / LEAST_DAMPING;
/** From this `band` on, the song is that loud. Less turns it down, so a notch stays a notch. */
const SINGS_FULLY_FROM_BAND = 4;

/**
 * Shares a setting out between two circuits in a row. The first has the resonance and all that is driven.
 *
 * In low-pass and high-pass the second has a Q of 1, so it leaves the gain at the cutoff alone. In the band mode
 * its zeros cancel the first one's poles, and its own poles make the band half as wide. It doubles the gain at
 * the centre, so the first gets half the `band`. The modes between lie between.
 */
export class Stages {
  readonly first = new Setting();
  /** Its output is to be divided by max(mode, 1 − mode), for unity gain in the pass band. */
  readonly second = new Setting();
  /** The first circuit's damping, as far as its output's taps follow it. */
  damping = NaN;

  split(setting: Setting): void {
    const { first, second } = this;
    const { mode, regen } = setting;
    const d = Math.max(LEAST_DAMPING, (1 - regen) / setting.q + regen * SINGING_DAMPING);
    const offCentre = Math.abs(1 - 2 * mode);
    const tilt = (2 * offCentre) / (1 + offCentre);
    const secondD = tilt + ((1 - tilt) * d) / 2;
    const middle = (1 - offCentre) * d;
    const gainAtCutoff = Math.sqrt(tilt * tilt + middle * middle) / secondD;
    const secondGain = setting.fourPoles ? gainAtCutoff : 1;

    this.damping = d;
    first.cutoffHz = second.cutoffHz = setting.cutoffHz;
    first.mode = second.mode = mode;
    first.q = setting.q;
    first.band = setting.band / secondGain;
    first.songBand = (FULL_SONG_BAND * Math.min(1, setting.band / SINGS_FULLY_FROM_BAND)) / secondGain;
    first.driveDb = setting.driveDb;
    first.trimDb = setting.trimDb;
    first.regen = regen;
    first.keyDown = setting.keyDown;
    first.offline = setting.offline;
    second.q = 1 / secondD;
    second.band = d / secondD;
  }
}
