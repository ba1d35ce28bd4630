import type { Origin, ParameterStore } from '../pedal/store.js';
import { MS_PER_MINUTE } from '../pedal/tempo.js';
import type { ClockMessage } from './decoder.js';
import {
  allowedWidthMs,
  doubtMs,
  edgePeriodMs,
  isDoubled,
  isOneTempo,
  sinceSlip,
  strip,
  type Times,
  withoutCopies,
} from './pulses.js';

const PULSES_PER_BEAT = 24;
const PULSES_PER_SIXTEENTH = PULSES_PER_BEAT / 4;
/** The tempo is fitted to this many pulses at the least, and at the most. */
const MIN_PULSES = PULSES_PER_BEAT;
const MAX_PULSES = 64 * PULSES_PER_BEAT;
/** Four pulses' worth of the slowest tempo. */
const SILENCE_MS = 500;
/** A pulse that is later than this was not held up: the clock paused. */
const PAUSE_MS = 150;
const STEPS_PER_BPM = 10;
/** The beat is put this far above the earliest pulses, in the midst of a cable's jitter. */
const CABLE_MS = 0.5;

/** Turns the period of a pulse into beats a minute, and back. */
const invert = (value: number): number => MS_PER_MINUTE / PULSES_PER_BEAT / value;

/** Of the tempos that the pulses allow: a whole one, as most songs have, or else the one `held` so far. */
function chooseTempo(timesMs: Times, held: number | undefined): number {
  const edgeMs = edgePeriodMs(timesMs);
  const [limitMs, widestMs] = [doubtMs(timesMs, edgeMs), allowedWidthMs(timesMs)];
  const isAllowed = (tempo: number): boolean =>
    Math.abs(invert(tempo) - edgeMs) <= limitMs && strip(timesMs, invert(tempo)).widthMs <= widestMs;
  const best = invert(edgeMs);
  const nearest = Math.round(best);
  held ??= best;
  return [Math.round(held), nearest, nearest + Math.sign(best - nearest), held].find(isAllowed) ?? best;
}

/** Follows the MIDI clock of one device at a time. When it falls silent, the tempo stays. */
export class Clock {
  private leader: Origin | undefined;
  private lastMs = -Infinity;
  /** The pulses since the tempo last changed. */
  private timesMs: number[] = [];
  /** The fitted tempo. The parameter has it rounded. */
  private tempo: number | undefined;
  /** How many times each pulse comes. */
  private copies = 1;
  /** Where the song was last put, and the pulses played since. A clock that is joined midway counts from there. */
  private sixteenths = 0;
  private played = 0;
  private heard = 0;
  private playing = true;

  constructor(private readonly store: ParameterStore) {}

  /** Whose clock is running. */
  source(nowMs = performance.now()): Origin | undefined {
    return nowMs - this.lastMs <= SILENCE_MS ? this.leader : undefined;
  }

  receive(origin: Origin, message: ClockMessage, timeMs: number, nowMs = performance.now()): void {
    if ((this.source(timeMs) ?? origin) !== origin) return;
    if (origin !== this.leader) {
      [this.leader, this.playing, this.lastMs] = [origin, true, -Infinity];
      [this.tempo, this.copies] = [undefined, 1];
    }
    if (message.type === 'clock') return this.tick(timeMs, nowMs);
    if (message.type === 'position') [this.sixteenths, this.played] = [message.sixteenths, 0];
    else this.playing = message.type !== 'stop';
    if (message.type === 'start') [this.sixteenths, this.played] = [0, 0];
    // A sequencer that starts or jumps begins its pulses anew, out of step with those before.
    if (message.type !== 'stop') this.timesMs = [];
  }

  private get pulseMs(): number {
    return invert(this.tempo ?? this.store.get('tempo'));
  }

  private pulses(): Times {
    return sinceSlip(this.copies === 2 ? withoutCopies(this.timesMs) : this.timesMs);
  }

  private tick(timeMs: number, nowMs: number): void {
    if (timeMs - this.lastMs > this.pulseMs + PAUSE_MS) this.timesMs = [];
    this.lastMs = timeMs;
    if (this.timesMs.push(timeMs) > MAX_PULSES) this.forget(1 / 64);
    if (++this.heard % PULSES_PER_SIXTEENTH === 0) this.fit();
    // Many sequencers go on sending pulses while they stand still.
    if (!this.playing) return;
    const played = this.played++;
    if (played % PULSES_PER_SIXTEENTH !== 0) return;
    // Without a tempo, the pulses before this one say nothing about the beat.
    const dueMs = this.tempo ? strip(this.pulses(), this.pulseMs).earliestMs + CABLE_MS : timeMs;
    const pulse = played / this.copies + (nowMs - dueMs) / this.pulseMs;
    this.store.markBeat(this.sixteenths / 4 + pulse / PULSES_PER_BEAT);
  }

  private fit(): void {
    if (this.timesMs.length < MIN_PULSES) return;
    this.copies = (isDoubled(this.timesMs) ?? this.copies === 2) ? 2 : 1;
    if (!isOneTempo(this.pulses(), this.pulseMs)) {
      do this.forget(1 / 8);
      while (!isOneTempo(this.pulses(), this.pulseMs));
      // The oldest of those that still fit may be from before the change.
      this.forget(1 / 4);
    }
    const pulses = this.pulses();
    if (pulses.length < MIN_PULSES) return;
    this.tempo = chooseTempo(pulses, this.tempo);
    if (Math.abs(this.tempo - this.store.get('tempo')) > 0.75 / STEPS_PER_BPM)
      this.store.set({ tempo: Math.round(this.tempo * STEPS_PER_BPM) / STEPS_PER_BPM }, 'clock');
  }

  /** Drops the oldest `share` of the pulses, each with its copy. */
  private forget(share: number): void {
    this.timesMs.splice(0, 2 * Math.ceil((share * this.timesMs.length) / 2));
  }
}
