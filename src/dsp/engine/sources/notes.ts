import { Slot } from '../../../../build/engine/table';
import { Stage } from '../core/stage';
import { BLOCK, rate } from '../core/stream';
import { isOn, target } from '../core/targets';
import { Onsets } from './onsets';

/** The instrument's notes count again this long after the last key was struck. */
const KEYS_SECONDS: f64 = 5;

/** Says when a note begins: at each key while keys are being played, and else at each onset in the input. */
export class NoteStarts extends Stage {
  /** Where in the frames just run one began, or −1. */
  frame: i32 = -1;
  count: i32 = 0;
  private strikes: f64 = 0;
  private struck: bool = false;
  private keyFramesLeft: f64 = 0;

  constructor(private readonly onsets: Onsets) {
    super();
  }

  aim(): void {
    if (target(Slot.strikes) !== this.strikes) this.struck = true;
    this.strikes = target(Slot.strikes);
  }

  reset(): void {
    this.struck = isOn(Slot.gate);
    this.keyFramesLeft = this.count = 0;
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- An override must take what Stage does.
  run(frames: i32): void {
    if (this.struck) this.keyFramesLeft = KEYS_SECONDS * rate;
    this.frame = this.struck ? 0 : this.keyFramesLeft > 0 ? -1 : this.onsets.frame;
    this.struck = false;
    if (this.frame >= 0) this.count++;
  }

  settle(): void {
    this.keyFramesLeft -= BLOCK;
  }
}
