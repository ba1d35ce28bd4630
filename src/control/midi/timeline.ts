/** The share by which the sequencer's clock may run slower than ours. */
const MAX_DRIFT = 0.001;

/**
 * When each message of one port was sent, on the clock of `performance.now()`. The kernel stamps messages
 * as they arrive, so a main thread that is busy for a moment does not bend a tempo.
 */
export class Timeline {
  private timeMs = Infinity;

  /** RtMidi gives the time since the message before, or 0 if it does not know. */
  next(deltaSeconds: number, nowMs = performance.now()): number {
    const expectedMs = deltaSeconds > 0 ? this.timeMs + deltaSeconds * 1000 * (1 + MAX_DRIFT) : Infinity;
    this.timeMs = Math.min(nowMs, expectedMs);
    return this.timeMs;
  }
}
