import { Slot } from '../../../../../build/engine/table';
import { gainOf } from '../../core/maths';
import { peakOf, Signal } from '../../core/signal';
import { BLOCK, offline, rate } from '../../core/stream';
import { target } from '../../core/targets';

const PATIENCE_SECONDS: f64 = 60;
/** Above the hum of an open input, and below quiet playing. */
const PLAYED_DB: f64 = -50;
/** Moving one of these counts as playing. */
const PLAYING_SLOTS: StaticArray<Slot> = [
  Slot.cutoff,
  Slot.q,
  Slot.mode,
  Slot.band,
  Slot.drive,
  Slot.regen,
  Slot.ratio,
  Slot.note,
  Slot.gate,
];

/**
 * Ends an oscillation when nobody has played or moved the filter's knobs for a minute, since the instrument or
 * the controller may have been unplugged. The next note or movement starts it again. A file sings on.
 */
export class HowlGuard {
  private idleFrames: f64 = 0;
  private knobs: f64 = 0;
  private threshold: f64 = 0;

  get holds(): bool {
    return this.idleFrames >= PATIENCE_SECONDS * rate;
  }

  aim(): void {
    let knobs: f64 = 0;
    for (let n = 0; n < PLAYING_SLOTS.length; n++) knobs += target(PLAYING_SLOTS[n]);
    if (knobs !== this.knobs) this.reset();
    this.knobs = knobs;
    this.threshold = gainOf(PLAYED_DB - target(Slot.trim));
  }

  reset(): void {
    this.idleFrames = 0;
  }

  listen(input: Signal, frames: i32): void {
    if (this.idleFrames > 0 && peakOf(input, frames) > this.threshold) this.reset();
  }

  settle(): void {
    if (!offline) this.idleFrames += BLOCK;
  }
}
