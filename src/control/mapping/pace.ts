/** More steps than this in one message are a leap, and are meant as one. */
const MAX_STEPS = 3;
/** Steps that come faster than this are a fast move, which must not be late. `smoothing` hides them. */
const MIN_STEP_MS = 12;
/** After a longer pause, the time since the last step says nothing of the next. */
const MAX_GAP_MS = 600;
const FIRST_STEP_MS = 80;

/** How fast a coarse control is moving, and so how long the sound should take over each of its steps. */
export class Pace {
  private steppedAtMs = -Infinity;

  /** A slow step lasts until the next is due, so the steps join into a line. Any other is taken at once. */
  glideMs(steps: number, timeMs: number): number {
    const size = Math.abs(steps);
    if (size === 0) return 0;
    const gapMs = timeMs - this.steppedAtMs;
    this.steppedAtMs = timeMs;
    if (!Number.isInteger(size) || size > MAX_STEPS) return 0;
    if (gapMs > MAX_GAP_MS) return size === 1 ? FIRST_STEP_MS : 0;
    return gapMs / size >= MIN_STEP_MS ? gapMs : 0;
  }
}
