/** Models of how a MIDI clock arrives, and a follower that is fed by one. */

import { Clock } from '../../../src/control/midi/clock.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { seededRandom } from '../../support/signals.js';

/** Given a source of numbers from 0 to 1: the times at which a pulse that is due at `dueMs` arrives. */
export type Sender = (random: () => number) => (dueMs: number) => number[];

export const cable =
  (jitterMs: number): Sender =>
  (random) =>
  (dueMs) => [dueMs + jitterMs * (2 * random() - 1)];

/** Holds each pulse until its next turn. */
export const inTurns =
  (nextGapMs: (random: () => number) => number): Sender =>
  (random) => {
    let turnMs = -50 * random();
    return (dueMs) => {
      while (turnMs < dueMs) turnMs += nextGapMs(random);
      return [turnMs + 0.3 * random()];
    };
  };

export const blocks = (frames: number, rate: number) => inTurns(() => (1000 * frames) / rate);

/** `lost` is the share of packets that must wait for another turn. */
export const bluetooth = (intervalMs: number, lost = 0) =>
  inTurns((random) => intervalMs * (random() < lost ? 2 : 1));

export const doubled =
  (sender: Sender, afterMs: number): Sender =>
  (random) => {
    const send = sender(random);
    return (dueMs) => send(dueMs).flatMap((timeMs) => [timeMs, timeMs + afterMs]);
  };

export function follower(sender: Sender, seed = 1) {
  const send = sender(seededRandom(seed));
  const store = new ParameterStore();
  const clock = new Clock(store);
  /** Each tempo that it has set, and how late each of its beat marks was. */
  const [tempos, lateMs]: number[][] = [[], []];
  let [dueMs, nowMs, pulse, beatMs] = [0, -Infinity, 0, 0];
  store.onChange((_, value) => tempos.push(value));
  store.onBeat((beats) => lateMs.push(nowMs - dueMs - (beats - pulse / 24) * beatMs));
  const run = (bpm: number, beats: number) => {
    beatMs = 60_000 / bpm;
    for (const end = pulse + 24 * beats; pulse < end; pulse++, dueMs += beatMs / 24) {
      for (const timeMs of send(dueMs)) {
        nowMs = Math.max(nowMs, timeMs);
        clock.receive('midi:Drums', { type: 'clock' }, nowMs, nowMs);
      }
    }
    return store.get('tempo');
  };
  const skip = (ms: number) => (dueMs += ms);
  const extraPulse = () => clock.receive('midi:Drums', { type: 'clock' }, nowMs + 1, nowMs + 1);
  return { store, tempos, lateMs, run, skip, extraPulse };
}
