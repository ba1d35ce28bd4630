/** A switch with two jobs: one for a short press, and one for a long press. */

/** A stomp is over well before this. */
export const LONG_PRESS_MS = 600;
/** A press for an action that could end a show. A switch that stays down for longer is a latching one. */
export const GUARDED_PRESS_MS = [3000, 10_000] as const;

export type Release = { length: 'short'; pressedAtMs: number } | { length: 'long' | 'guarded' };

/** One press, from the moment the switch goes down. */
export class Press {
  private isLong = false;
  private readonly timer: NodeJS.Timeout;

  /** `isClean` says that the value jumped, as a switch's does and a pedal's does not. */
  constructor(
    private readonly pressedAtMs: number,
    private isClean: boolean,
    onLong: () => void,
  ) {
    this.timer = setTimeout(() => {
      this.isLong = true;
      onLong();
    }, LONG_PRESS_MS).unref();
  }

  /** The control has sent something other than its release. */
  wobble(): void {
    this.isClean = false;
  }

  release(timeMs: number): Release {
    this.cancel();
    const { pressedAtMs } = this;
    const heldMs = timeMs - pressedAtMs;
    if (!this.isLong) return { length: 'short', pressedAtMs };
    const [least, most] = GUARDED_PRESS_MS;
    return { length: this.isClean && heldMs >= least && heldMs <= most ? 'guarded' : 'long' };
  }

  cancel(): void {
    clearTimeout(this.timer);
  }
}
