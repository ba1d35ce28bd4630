import { describe, expect, it } from 'vitest';
import { Timeline } from '../../../src/control/midi/timeline.js';
import { SLOT } from '../../../src/dsp/parameters/targets.js';
import { midiRig, sweep } from '../../support/midi.js';
import { blocks, bluetooth, cable, doubled, follower, inTurns } from './senders.js';

const SENDERS = Object.entries({
  'blocks of 1,024 frames at 48 kHz': blocks(1024, 48_000),
  'blocks of 1,024 frames at 44.1 kHz': blocks(1024, 44_100),
  'Bluetooth every 20 ms': bluetooth(20),
  'Bluetooth every 30 ms, with packets sent again': bluetooth(30, 0.05),
  'Bluetooth every 50 ms': bluetooth(50),
  'bunches 20 to 50 ms apart': inTurns((random) => 20 + 30 * random()),
  'doubled pulses': doubled(cable(0.5), 1),
  'doubled pulses in blocks': doubled(blocks(1024, 48_000), 0.3),
});
const spread = (values: number[]) => Math.max(...values) - Math.min(...values);

describe.each(SENDERS)('a MIDI clock that comes as %s', (_, sender) => {
  // Where pulses and bunches all but keep step, neighbouring tempos arrive alike for longer than two bars.
  it('is within 0.2 bpm after two bars at all but a few whole tempos, and within 1 bpm at those', () => {
    const errors = sweep(60, 180).map((bpm) => Math.abs(follower(sender, bpm).run(bpm, 8) - bpm));
    expect(errors.filter((error) => error > 0.2001).length).toBeLessThanOrEqual(4);
    expect(Math.max(...errors)).toBeLessThanOrEqual(1);
  });

  it.each([60, 77, 113, 180])('is %d bpm after two bars, and does not wobble', (bpm) => {
    const { run, tempos, lateMs } = follower(sender, bpm);
    expect(Math.abs(run(bpm, 8) - bpm)).toBeLessThanOrEqual(0.2);
    tempos.length = lateMs.length = 0;
    run(bpm, 16);
    expect(tempos.filter((tempo) => Math.abs(tempo - bpm) > 0.2)).toEqual([]);
    // At 77 bpm, five pulses fill seven blocks, which shows the beat only to a fifth of a block.
    expect(spread(lateMs)).toBeLessThan(5);
  });

  it.each([
    [96, 133],
    [140, 90],
    [128, 133],
  ])('is followed from %d to %d bpm within a bar', (from, to) => {
    const { run } = follower(sender);
    run(from, 16);
    expect(Math.abs(run(to, 4) - to)).toBeLessThanOrEqual(1);
  });
});

describe('MIDI clock', () => {
  it.each([40, 97.3, 133, 240])(
    'finds %d bpm under ±2 ms of jitter, then stands still for 200 beats',
    (bpm) => {
      for (const seed of [1, 2, 3]) {
        const { store, tempos, run } = follower(cable(2), seed);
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
    const { store, run } = follower(cable(2));
    run(100, 16);
    run(140, 2);
    expect(Math.abs(store.get('tempo') - 140)).toBeLessThan(1);
  });

  it('follows a slow change', () => {
    const { store, run } = follower(cable(2));
    for (let bpm = 100; bpm <= 130; bpm += 0.5) run(bpm, 1);
    expect(Math.abs(store.get('tempo') - 130)).toBeLessThan(2);
  });

  it.each([25, 300, 60_000])('holds its tempo through a gap of %i ms', (gapMs) => {
    const { tempos, run, skip } = follower(cable(0));
    run(100, 8);
    skip(gapMs);
    run(100, 8);
    expect(tempos).toEqual([100]);
  });

  it('holds its tempo through one pulse too many', () => {
    const { tempos, run, extraPulse } = follower(cable(0.5));
    run(100, 8);
    extraPulse();
    run(100, 80);
    expect(tempos).toEqual([100]);
  });

  it('does not take a tempo that Bluetooth delivers in pairs for a doubled one', () => {
    expect(follower(bluetooth(30, 0.05)).run(166.7, 16)).toBeCloseTo(166.7, 0);
    expect(follower(bluetooth(50)).run(100, 16)).toBe(100);
  });

  it('stays within 2 ms of a sender whose crystal is 100 ppm fast, for ten minutes', () => {
    const { run, lateMs } = follower(cable(1));
    run(120.012, 1200);
    expect(Math.max(...lateMs.map(Math.abs))).toBeLessThan(2);
  });

  it('takes the tempo back from a hand that set it meanwhile', () => {
    const { store, run } = follower(cable(0));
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
