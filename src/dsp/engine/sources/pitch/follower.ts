import { NO_NOTE, Slot } from '../../../../../build/engine/table';
import { hzOf } from '../../core/maths';
import { Signal } from '../../core/signal';
import { Stage } from '../../core/stage';
import { choiceOf, target } from '../../core/targets';
import { Loudest } from '../loudest';
import { Onsets } from '../onsets';
import { BASS, GUITAR } from './instruments';
import { Tracker } from './tracker';

/** Gives `sync` its note: from the keys, which takes no work, or from the input, as `follow` says. */
export class Follower extends Stage {
  /** 0 while there is no note. A note from the input changes only in `settle`, as does `sure`. */
  pitchHz: f64 = 0;
  /** Whether `pitchHz` is what is played now: not until a new note is known, in a rest, or for a chord or a scrape. */
  sure: bool = false;
  /** For each value of `follow`. */
  private readonly trackers: (Tracker | null)[] = [null, new Tracker(GUITAR), new Tracker(BASS)];
  private tracker: Tracker | null = null;
  private readonly loudest: Loudest;

  /** `onsets` must run first. */
  constructor(
    input: Signal,
    private readonly onsets: Onsets,
  ) {
    super();
    this.loudest = new Loudest(input);
  }

  /** Whether it needs the onsets. */
  get listens(): bool {
    return this.tracker !== null;
  }

  aim(): void {
    const tracker = this.trackers[choiceOf(Slot.follow)];
    const isNew = tracker !== this.tracker;
    this.tracker = tracker;
    if (!tracker) {
      this.pitchHz = target(Slot.note) === NO_NOTE ? 0 : hzOf(target(Slot.note));
      this.sure = this.pitchHz > 0;
      return;
    }
    tracker.hum.setTrim(target(Slot.trim));
    if (!isNew) return;
    tracker.reset();
    this.pitchHz = 0;
    this.sure = false;
  }

  reset(): void {
    this.loudest.reset();
    this.tracker = null;
    this.aim();
  }

  run(frames: i32): void {
    const tracker = this.tracker;
    if (tracker) tracker.run(this.loudest.read(frames), frames, this.onsets.frame);
  }

  settle(): void {
    const tracker = this.tracker;
    if (!tracker) return;
    this.pitchHz = tracker.pitchHz;
    this.sure = tracker.sure;
    this.loudest.settle();
  }
}
