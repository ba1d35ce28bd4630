import { PARAMETER } from '../../dsp/parameters/table.js';
import type { ParameterStore } from './store.js';

export const MS_PER_MINUTE = 60_000;

/** A second tap sooner than this is the switch bouncing. */
const BOUNCE_MS = 100;
const LONGEST_BEAT_MS = MS_PER_MINUTE / PARAMETER.tempo.min;
const TAPS_AVERAGED = 5;
/** How far from its beat a tap may be, in beats. */
const LEEWAY = 0.15;

interface Tap {
  timeMs: number;
  beat: number;
}

/**
 * Tap tempo. The first tap of a series is the downbeat, and the second sets the tempo. One tap that is off the
 * beat changes nothing, and the next tells whether it was a slip or the start of a new tempo.
 */
export class Tempo {
  private taps: Tap[] = [];
  private strayMs: number | undefined;
  /** The last beat had a stray tap in it too. */
  private hasSlipped = false;

  constructor(private readonly store: ParameterStore) {}

  /** `timeMs` is on the clock of `performance.now()`. `lateMs` is how long the tap took to get here. */
  tap(timeMs = performance.now(), lateMs = 0): void {
    const intervalMs = timeMs - (this.strayMs ?? this.taps.at(-1)?.timeMs ?? -Infinity);
    if (intervalMs < BOUNCE_MS) return;
    const taps = intervalMs > LONGEST_BEAT_MS ? [{ timeMs, beat: 0 }] : this.seriesWith(timeMs);
    if (!taps) return void (this.strayMs = timeMs);
    this.hasSlipped = this.strayMs !== undefined;
    [this.taps, this.strayMs] = [taps.slice(-TAPS_AVERAGED), undefined];
    const { store } = this;
    if (taps.length > 1) store.set({ tempo: MS_PER_MINUTE / this.beatMs() }, 'tap');
    store.markBeat(taps[taps.length - 1].beat + (lateMs * store.get('tempo')) / MS_PER_MINUTE);
  }

  /** Undefined if the tap is a stray. */
  private seriesWith(timeMs: number): Tap[] | undefined {
    const { taps, strayMs } = this;
    const last = taps[taps.length - 1];
    const tapAt = (atMs: number, beats: number): Tap => ({ timeMs: atMs, beat: last.beat + beats });
    if (taps.length === 1) return [last, tapAt(timeMs, 1)];
    const passed = (timeMs - last.timeMs) / this.beatMs();
    const beats = Math.abs(passed - Math.round(passed)) <= LEEWAY ? Math.round(passed) : 0;
    if (strayMs === undefined) return beats === 1 ? [...taps, tapAt(timeMs, 1)] : undefined;
    const isEven = Math.abs((timeMs - strayMs) / (strayMs - last.timeMs) - 1) <= LEEWAY;
    // A tap halfway between two beats is a slip the first time, and twice the tempo the second.
    if (isEven && (beats !== 1 || this.hasSlipped)) return [last, tapAt(strayMs, 1), tapAt(timeMs, 2)];
    // The stray was one too many, or early or late, or came after a beat that was left out.
    if (beats >= 1 && beats <= 3) return [...taps, tapAt(timeMs, beats)];
    return [tapAt(strayMs, 1), tapAt(timeMs, 2)];
  }

  private beatMs(): number {
    const [first, last] = [this.taps[0], this.taps[this.taps.length - 1]];
    return (last.timeMs - first.timeMs) / (last.beat - first.beat);
  }
}
