import type { Origin, ParameterStore } from '../pedal/store.js';
import { MS_PER_MINUTE } from '../pedal/tempo.js';
import type { ClockMessage } from './decoder.js';

const PULSES_PER_BEAT = 24;
const PULSES_PER_SIXTEENTH = PULSES_PER_BEAT / 4;
/** The tempo is the slope of a line through this many pulses at the least, and at the most. */
const MIN_PULSES = PULSES_PER_BEAT;
const MAX_PULSES = 8 * PULSES_PER_BEAT;
/** Four pulses' worth of the slowest tempo. */
const SILENCE_MS = 500;
/** This many pulses in a row, each this far off the line, are a new tempo rather than jitter. */
const STRAYS = 3;
const STRAY_MS = 6;
/** The tempo moves only by more than this many standard errors, and more than its last digit. */
const CERTAINTY = 4;
const STEPS_PER_BPM = 10;

interface Line {
  pulseMs: number;
  /** The standard error of `pulseMs`. */
  errorMs: number;
  /** When the last pulse would have come without jitter. */
  lastMs: number;
}

/** Least squares, over three pulses or more. */
function fit(timesMs: readonly number[]): Line {
  const count = timesMs.length;
  const middle = (count - 1) / 2;
  const spread = (count * (count ** 2 - 1)) / 12;
  const meanMs = timesMs.reduce((sum, time) => sum + time) / count;
  const pulseMs = timesMs.reduce((sum, time, i) => sum + (i - middle) * (time - meanMs), 0) / spread;
  const squares = timesMs.reduce((sum, time, i) => sum + (time - meanMs - (i - middle) * pulseMs) ** 2, 0);
  return { pulseMs, errorMs: Math.sqrt(squares / (count - 2) / spread), lastMs: meanMs + middle * pulseMs };
}

/** Follows the MIDI clock of one device at a time. When it falls silent, the tempo stays. */
export class Clock {
  private leader: Origin | undefined;
  private timesMs: number[] = [];
  private lastMs = -Infinity;
  private line: Line | undefined;
  private strays = 0;
  /** The place in the song of the next pulse. A clock that is joined midway counts from there. */
  private pulse = 0;
  private playing = true;

  constructor(private readonly store: ParameterStore) {}

  /** Whose clock is running. */
  source(nowMs = performance.now()): Origin | undefined {
    return nowMs - this.lastMs <= SILENCE_MS ? this.leader : undefined;
  }

  receive(origin: Origin, message: ClockMessage, timeMs: number, nowMs = performance.now()): void {
    if ((this.source(timeMs) ?? origin) !== origin) return;
    if (origin !== this.leader) [this.leader, this.playing, this.lastMs] = [origin, true, -Infinity];
    if (message.type === 'position') this.pulse = message.sixteenths * PULSES_PER_SIXTEENTH;
    else if (message.type === 'clock') this.tick(timeMs, nowMs);
    else this.playing = message.type !== 'stop';
    if (message.type === 'start') this.pulse = 0;
  }

  private tick(timeMs: number, nowMs: number): void {
    const line = this.measure(timeMs);
    if (line) this.setTempo(line);
    // Many sequencers go on sending pulses while they stand still.
    if (!this.playing) return;
    const pulse = this.pulse++;
    if (pulse % PULSES_PER_BEAT !== 0) return;
    const lateBeats = ((nowMs - (line?.lastMs ?? timeMs)) * this.store.get('tempo')) / MS_PER_MINUTE;
    this.store.markBeat(pulse / PULSES_PER_BEAT + lateBeats);
  }

  private measure(timeMs: number): Line | undefined {
    if (timeMs - this.lastMs > SILENCE_MS) [this.timesMs, this.line] = [[], undefined];
    this.lastMs = timeMs;
    const stray = this.line && Math.abs(timeMs - this.line.lastMs - this.line.pulseMs) > STRAY_MS;
    this.strays = stray ? this.strays + 1 : 0;
    this.timesMs = this.strays < STRAYS ? [...this.timesMs, timeMs].slice(-MAX_PULSES) : [timeMs];
    this.line = this.timesMs.length >= MIN_PULSES ? fit(this.timesMs) : undefined;
    // A line that a stray pulse has bent says nothing about the tempo.
    return stray ? undefined : this.line;
  }

  private setTempo({ pulseMs, errorMs }: Line): void {
    const tempo = MS_PER_MINUTE / PULSES_PER_BEAT / pulseMs;
    const doubt = (CERTAINTY * tempo * errorMs) / pulseMs + 0.5 / STEPS_PER_BPM;
    if (Math.abs(tempo - this.store.get('tempo')) > doubt) {
      this.store.set({ tempo: Math.round(tempo * STEPS_PER_BPM) / STEPS_PER_BPM }, 'clock');
    }
  }
}
