import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Clock } from '../../../src/control/midi/clock.js';
import { Timeline } from '../../../src/control/midi/timeline.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { SLOT } from '../../../src/dsp/parameters/targets.js';
import { midiRig } from '../../support/midi.js';

/** A clock whose pulses come up to `jitterMs` early or late, and every tempo that it has set. */
function follower(jitterMs = 0, seed = 1) {
  const store = new ParameterStore();
  const clock = new Clock(store);
  const tempos: number[] = [];
  store.onChange((_, value) => tempos.push(value));
  const noise = fc.sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), { seed, numRuns: 3001 });
  let [nowMs, count] = [0, 0];
  const skip = (ms: number) => (nowMs += ms);
  const run = (bpm: number, beats: number) => {
    for (let pulse = 0; pulse < 24 * beats; pulse++) {
      const timeMs = skip(2500 / bpm) + (jitterMs * noise[count++ % noise.length]) / 1000;
      clock.receive('midi:Drums', { type: 'clock' }, timeMs, timeMs);
    }
  };
  return { store, tempos, run, skip };
}

describe('MIDI clock', () => {
  it.each([40, 97.3, 133, 240])(
    'finds %d bpm under ±2 ms of jitter, then stands still for 200 beats',
    (bpm) => {
      for (const seed of [1, 2, 3]) {
        const { store, tempos, run } = follower(2, seed);
        run(bpm, 2);
        expect(Math.abs(store.get('tempo') / bpm - 1)).toBeLessThan(0.01);
        run(bpm, 14);
        tempos.length = 0;
        run(bpm, 200);
        expect(Math.abs(store.get('tempo') - bpm)).toBeLessThan(0.11);
        expect(tempos.length).toBeLessThanOrEqual(1);
      }
    },
  );

  it('follows a jump in tempo within two beats', () => {
    const { store, run } = follower(2);
    run(100, 16);
    run(140, 2);
    expect(Math.abs(store.get('tempo') - 140)).toBeLessThan(1);
  });

  it('follows a slow change', () => {
    const { store, run } = follower(2);
    for (let bpm = 100; bpm <= 130; bpm += 0.5) run(bpm, 1);
    expect(Math.abs(store.get('tempo') - 130)).toBeLessThan(2);
  });

  it.each([25, 300, 60_000])('holds its tempo through a gap of %i ms', (gapMs) => {
    const { tempos, run, skip } = follower();
    run(100, 8);
    skip(gapMs);
    run(100, 8);
    expect(tempos).toEqual([100]);
  });

  it('takes the tempo back from a hand that set it meanwhile', () => {
    const { store, run } = follower();
    run(100, 2);
    store.set({ tempo: 60 }, 'web');
    run(100, 1);
    expect(store.get('tempo')).toBe(100);
  });

  it('marks beats from start and from a song position, and not while stopped', () => {
    const { send, wait, targets, store } = midiRig();
    const pulses = (count: number) => {
      for (let i = 0; i < count; i++) {
        wait(25);
        send('F8');
      }
      return targets[SLOT.beat];
    };
    pulses(30);
    send('FA');
    expect(pulses(1)).toBeCloseTo(0);
    expect(pulses(48)).toBeCloseTo(2);
    send('FC');
    expect(pulses(48)).toBeCloseTo(2);
    send('F2 20 00', 'FB');
    expect(pulses(1)).toBeCloseTo(8);
    expect(store.get('tempo')).toBe(100);
  });

  it('follows the first of two clocks, and the second once the first is silent', () => {
    const { send, wait, plug, store, router } = midiRig();
    const second = plug('Second');
    const run = (ms: number, first: boolean) => {
      for (let time = 0; time < ms; time += 5) {
        if (first && time % 25 === 0) send('F8');
        if (time % 20 === 0) second.send('F8');
        wait(5);
      }
      return [store.get('tempo'), router.clock.source()];
    };
    expect(run(2000, true)).toEqual([100, 'midi:Pedal']);
    expect(run(2000, false)).toEqual([125, 'midi:Second']);
    wait(1000);
    expect([store.get('tempo'), router.clock.source()]).toEqual([125, undefined]);
  });

  it('can be ignored', () => {
    const { send, wait, store } = midiRig([], { clock: false });
    for (let i = 0; i < 96; i++) {
      send('F8');
      wait(25);
    }
    expect(store.get('tempo')).toBe(120);
  });
});

describe('the time of a message', () => {
  it('is when the kernel saw it, though a busy thread handles several at once', () => {
    const timeline = new Timeline();
    const times = [timeline.next(0, 1000), timeline.next(0.02, 1100), timeline.next(0.02, 1100)];
    expect(times.map(Math.round)).toEqual([1000, 1020, 1040]);
  });

  it('is never in the future, and is the present when the kernel gives none', () => {
    const timeline = new Timeline();
    expect([timeline.next(0, 1000), timeline.next(0.5, 1200), timeline.next(0, 1300)]).toEqual([
      1000, 1200, 1300,
    ]);
  });
});
