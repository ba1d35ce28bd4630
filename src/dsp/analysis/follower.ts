import { BLOCK, TINY } from '../block.js';
import { NO_NOTE, SLOT } from '../parameters/targets.js';
import { BASS, GUITAR } from './instruments.js';
import { Tracker } from './tracker.js';

/** The values of `follow`, after `notes`. */
const INSTRUMENTS = [GUITAR, BASS];
const LOUDNESS_SECONDS = 0.05;
/** Another channel takes over once it is 6 dB louder. */
const TAKEOVER_POWER = 4;

/** Gives `sync` its note: from the keys, which takes no work, or from the input, as `follow` says. */
export class Follower {
  /** 0 while there is no note. A note from the input changes only in `settle`. */
  pitchHz = NaN;
  private readonly trackers: Tracker[];
  /** The index of the tracker in use, or −1. */
  private chosen = -1;
  /** It listens to one channel, the loudest, since a mix of two could cancel or hold a second instrument. */
  private channel = 0;
  private readonly loudness: Float64Array;
  private readonly loudnessPole: number;

  constructor(rate: number, channels: number) {
    this.trackers = INSTRUMENTS.map((instrument) => new Tracker(rate, instrument));
    this.loudness = new Float64Array(channels);
    this.loudnessPole = Math.exp(-BLOCK / (LOUDNESS_SECONDS * rate));
  }

  setTargets(targets: Float64Array): void {
    const chosen = (targets[SLOT.follow] | 0) - 1;
    const note = targets[SLOT.note];
    const keyHz = 440 * 2 ** ((note - 69) / 12);
    if (chosen < 0) this.pitchHz = note === NO_NOTE ? 0 : keyHz;
    else this.trackers[chosen].gate.setTargets(targets);
    if (chosen >= 0 && chosen !== this.chosen) {
      this.trackers[chosen].reset();
      this.pitchHz = 0;
    }
    this.chosen = chosen;
  }

  /** Call it before `setTargets`. */
  reset(): void {
    this.pitchHz = this.channel = 0;
    for (let c = 0; c < this.loudness.length; c++) this.loudness[c] = 0;
    this.chosen = -1;
  }

  run(input: Float64Array[], frames: number): void {
    if (this.chosen < 0) return;
    this.trackers[this.chosen].run(input[this.channel], frames);
    if (input.length === 1) return;
    for (let c = 0; c < input.length; c++) {
      const samples = input[c];
      let loudness = this.loudness[c];
      for (let i = 0; i < frames; i++) loudness += samples[i] * samples[i];
      this.loudness[c] = loudness;
    }
  }

  /** Returns whether the note has moved. */
  settle(): boolean {
    if (this.chosen < 0) return false;
    const { loudness } = this;
    const { pitchHz } = this.trackers[this.chosen];
    const moved = pitchHz !== this.pitchHz;
    this.pitchHz = pitchHz;
    for (let c = 0; c < loudness.length; c++) loudness[c] = loudness[c] * this.loudnessPole + TINY;
    for (let c = 0; c < loudness.length; c++) {
      if (loudness[c] > TAKEOVER_POWER * loudness[this.channel]) this.channel = c;
    }
    return moved;
  }
}
