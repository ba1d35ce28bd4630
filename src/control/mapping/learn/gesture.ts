import { KINDS, MAX_7_BIT, type Control, type ControlEvent } from '../control.js';
import type { Sample } from '../history.js';

/** Enough to show how a control moves. Its ends are kept apart from these. */
const MAX_SAMPLES = 512;
/** Synthesizers often use only the lowest few hundred values of an NRPN. */
const SMALLEST_NRPN_SCALE = 1023;
/** A change is a move, and no flicker, from this share of the scale and this share of the travel so far. */
const MOVE_OF_SCALE = 0.03;
const MOVE_OF_SPAN = 0.12;
/** A control that sent five values in a row, the last this shortly before it was heard here, was running. */
const RUNNING_MS = 2500;
const LONGEST_ANSWER_MS = 10_000;

/** What a sequencer's ramp, a sensor or a heartbeat sends, and a flickering pot or a footswitch does not. */
function looksAutomatic(samples: readonly Sample[], nowMs: number): boolean {
  if (samples.length < 5 || nowMs - samples[samples.length - 1].timeMs > RUNNING_MS) return false;
  const ways = samples.slice(1).map(({ value }, at) => Math.sign(value - samples[at].value));
  return ways.filter((way, at) => at > 0 && way !== ways[at - 1]).length <= 1;
}

/** What one control has done while learn is armed. */
export class Gesture {
  readonly control: Control;
  readonly samples: Sample[] = [];
  /** The first 128 different values. */
  readonly values = new Set<number>();
  /** The last value that it sent before learn was armed. */
  readonly resting: number | undefined;
  /** It was sending before the prompt. */
  readonly wasRunning: boolean;
  low = Infinity;
  high = -Infinity;
  /** When it last made a real move. */
  movedAtMs = 0;
  private movingSinceMs = 0;
  private anchor = Infinity;

  constructor(
    readonly first: ControlEvent,
    earlier: readonly Sample[],
  ) {
    this.control = first.control;
    this.resting = earlier.at(-1)?.value;
    this.wasRunning = looksAutomatic(earlier, performance.now());
  }

  /** It may never rest, so nothing should wait for it. */
  get isRunning(): boolean {
    return this.wasRunning || this.movedAtMs - this.movingSinceMs > LONGEST_ANSWER_MS;
  }

  get span(): number {
    return this.high - this.low;
  }

  /** What a whole travel may be taken to cover. OSC senders have units of their own. */
  get scale(): number {
    const { kind } = this.control;
    return Math.max(kind === 'nrpn' ? SMALLEST_NRPN_SCALE : KINDS[kind].top, this.high, -this.low);
  }

  get latest(): Sample {
    return this.samples[this.samples.length - 1];
  }

  add(sample: Sample): void {
    const { value } = sample;
    const isFurther = value < this.low || value > this.high;
    [this.low, this.high] = [Math.min(this.low, value), Math.max(this.high, value)];
    if (this.values.size <= MAX_7_BIT) this.values.add(value);
    if (this.samples.push(sample) > MAX_SAMPLES) this.samples.shift();
    const least = Math.max(MOVE_OF_SCALE * this.scale, isFurther ? 0 : MOVE_OF_SPAN * this.span);
    if (Math.abs(value - this.anchor) < least) return;
    if (this.samples.length === 1 || sample.timeMs - this.movedAtMs > RUNNING_MS)
      this.movingSinceMs = sample.timeMs;
    [this.anchor, this.movedAtMs] = [value, sample.timeMs];
  }
}
