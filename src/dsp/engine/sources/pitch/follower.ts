import { NO_NOTE, Slot } from '../../../../../build/engine/table';
import { hzOf, TINY } from '../../core/maths';
import { Block, createBlock } from '../../core/block';
import { sampleOf, Signal } from '../../core/signal';
import { Stage } from '../../core/stage';
import { BLOCK, channels, rate } from '../../core/stream';
import { choiceOf, target } from '../../core/targets';
import { BASS, GUITAR } from './instruments';
import { Tracker } from './tracker';

const LOUDNESS_SECONDS: f64 = 0.05;
/** Another channel takes over once it is 6 dB louder. */
const TAKEOVER_POWER: f64 = 4;

/** Gives `sync` its note: from the keys, which takes no work, or from the input, as `follow` says. */
export class Follower extends Stage {
  /** 0 while there is no note. A note from the input changes only in `settle`. */
  pitchHz: f64 = 0;
  /** For each value of `follow`. */
  private readonly trackers: (Tracker | null)[] = [null, new Tracker(GUITAR), new Tracker(BASS)];
  private tracker: Tracker | null = null;
  /** It listens to one channel, the loudest, since a mix of two could cancel or hold a second instrument. */
  private channel: i32 = 0;
  private readonly heard: Block = createBlock();
  private readonly loudness: StaticArray<f64> = new StaticArray<f64>(channels);
  private readonly loudnessPole: f64 = Math.exp(-f64(BLOCK) / (LOUDNESS_SECONDS * rate));

  constructor(private readonly input: Signal) {
    super();
  }

  get sure(): bool {
    return this.pitchHz > 0;
  }

  aim(): void {
    const tracker = this.trackers[choiceOf(Slot.follow)];
    const isNew = tracker !== this.tracker;
    this.tracker = tracker;
    if (!tracker) {
      this.pitchHz = target(Slot.note) === NO_NOTE ? 0 : hzOf(target(Slot.note));
      return;
    }
    tracker.hum.setTrim(target(Slot.trim));
    if (!isNew) return;
    tracker.reset();
    this.pitchHz = 0;
  }

  reset(): void {
    this.channel = 0;
    this.loudness.fill(0);
    this.tracker = null;
    this.aim();
  }

  run(frames: i32): void {
    const tracker = this.tracker;
    if (!tracker) return;
    for (let i = 0; i < frames; i++) this.heard[i] = sampleOf(this.input, this.channel, i);
    tracker.run(this.heard, frames);
    for (let c = 0; c < channels && channels > 1; c++) {
      let loudness = this.loudness[c];
      for (let i = 0; i < frames; i++) loudness += sampleOf(this.input, c, i) * sampleOf(this.input, c, i);
      this.loudness[c] = loudness;
    }
  }

  settle(): void {
    const tracker = this.tracker;
    const loudness = this.loudness;
    if (!tracker) return;
    this.pitchHz = tracker.pitchHz;
    for (let c = 0; c < channels; c++) loudness[c] = loudness[c] * this.loudnessPole + TINY;
    for (let c = 0; c < channels; c++)
      if (loudness[c] > TAKEOVER_POWER * loudness[this.channel]) this.channel = c;
  }
}
