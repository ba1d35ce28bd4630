import { PARAMETER } from '../../dsp/parameters/table.js';
import type { ParameterStore } from './store.js';

export const MS_PER_MINUTE = 60_000;

/** A second tap sooner than this is the switch bouncing. */
const BOUNCE_MS = 100;
const LONGEST_BEAT_MS = MS_PER_MINUTE / PARAMETER.tempo.min;
const TAPS_AVERAGED = 5;
/** An interval that differs from the average by more than this share starts a new tempo. */
const NEW_TEMPO_SHARE = 0.25;

/** Tap tempo. The first tap of a series is the downbeat, and the second sets the tempo. */
export class Tempo {
  private tapsMs: number[] = [];
  private beat = 0;

  constructor(private readonly store: ParameterStore) {}

  /** `timeMs` is on the clock of `performance.now()`. */
  tap(timeMs = performance.now()): void {
    const lastMs = this.tapsMs.at(-1) ?? -Infinity;
    const intervalMs = timeMs - lastMs;
    if (intervalMs < BOUNCE_MS) return;
    if (intervalMs > LONGEST_BEAT_MS) [this.tapsMs, this.beat] = [[], 0];
    else if (Math.abs(intervalMs / this.averageMs() - 1) > NEW_TEMPO_SHARE) this.tapsMs = [lastMs];
    this.tapsMs = [...this.tapsMs, timeMs].slice(-TAPS_AVERAGED);
    if (this.tapsMs.length > 1) this.store.set({ tempo: MS_PER_MINUTE / this.averageMs() }, 'tap');
    this.store.markBeat(this.beat++);
  }

  /** NaN until there are two taps. */
  private averageMs(): number {
    const intervals = this.tapsMs.length - 1;
    return (this.tapsMs[intervals] - this.tapsMs[0]) / intervals;
  }
}
