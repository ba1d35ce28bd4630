import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { mappingSchema } from '../../../src/control/mapping/schema.js';
import { findAction } from '../../../src/control/pedal/actions.js';
import { learn, midiRig, sweep, type Rig } from '../../support/midi.js';

const [DOWN, UP] = ['B0 14 7F', 'B0 14 00'];
const state = ({ presets, store }: Rig) => [presets.current?.number, store.get('bypass')];
const refusal = (entry: object) => mappingSchema.safeParse(entry).error?.issues[0].message;

describe('a switch with a long press', () => {
  const MAP = [{ from: 'cc 20', to: 'preset.next', hold: 'bypass' }];

  it('does its first job when a short press ends', () => {
    const rig = midiRig(MAP);
    rig.play(DOWN, 590);
    expect(state(rig)).toEqual([undefined, 0]);
    rig.play(UP, 5000);
    expect(state(rig)).toEqual([1, 0]);
  });

  it('does its second job once, while the foot is still down, and not the first', () => {
    const rig = midiRig(MAP);
    rig.play(DOWN, 600);
    expect([...state(rig), rig.effect()]).toEqual([
      undefined,
      1,
      expect.stringContaining('long press: bypass = on'),
    ]);
    rig.play(5000, UP, 5000);
    expect(state(rig)).toEqual([undefined, 1]);
  });

  it('makes the other mappings of that switch wait, and no other switch', () => {
    const rig = midiRig([
      ...MAP,
      { from: 'cc 20', to: 'sync', mode: 'toggle' },
      { from: 'cc 21', to: 'preset.next' },
    ]);
    rig.play(DOWN, 100, 'B0 15 7F');
    expect(state(rig)).toEqual([1, 0]);
    rig.play(600, UP);
    expect(rig.store.get('sync')).toBe(0);
  });

  it('taps the tempo by when the foot went down', () => {
    const { play, store } = midiRig([{ from: 'note 36', to: 'tap', hold: 'bypass' }]);
    play('90 24 40', 50, '80 24 00', 700, '90 24 40', 300, '80 24 00');
    expect(store.get('tempo')).toBe(80);
  });

  it('does nothing if it is unplugged while down', () => {
    const rig = midiRig(MAP);
    rig.play(DOWN, 100);
    rig.unplug();
    rig.wait(5000);
    expect(state(rig)).toEqual([undefined, 0]);
  });

  it.each([
    [{ hold: 'cutoff' }, 'an action or an on/off parameter'],
    [{ hold: 'tap', mode: 'latching' }, 'a momentary switch'],
    [{ hold: 'tap', from: 'program 1' }, 'needs a release'],
  ])('is refused with %j', (entry, remedy) => {
    expect(refusal({ from: 'cc 20', to: 'bypass', ...entry })).toContain(remedy);
  });
});

describe('learning a long press', () => {
  const hold = ({ play }: Rig) => play(DOWN, 2000, UP);
  const twice = ({ play }: Rig) => play(DOWN, 100, UP, 900, DOWN, 100, UP);
  const both = (rig: Rig) => (rig.play(DOWN, 100, UP, 900, DOWN, 900, UP), state(rig));

  it('keeps the short press from the configuration', async () => {
    const rig = midiRig([{ from: 'cc 20', to: 'preset.next' }]);
    expect(await learn(rig, 'bypass', hold, { hold: true })).toMatchObject({
      to: 'preset.next',
      hold: 'bypass',
    });
    expect(both(rig)).toEqual([1, 1]);
  });

  it('may come before the short press, and each can be forgotten alone', async () => {
    const rig = midiRig();
    await learn(rig, 'bypass', hold, { hold: true });
    await learn(rig, 'preset.next', twice);
    expect(both(rig)).toEqual([1, 1]);
    rig.mapper.forget('preset.next');
    expect(both(rig)).toEqual([1, 0]);
    rig.mapper.forget('bypass');
    expect(rig.mapper.learned()).toEqual([]);
  });

  it('fails with the reason for a switch that sends no release', async () => {
    const { mapper, play } = midiRig();
    const learning = mapper.learn('tap', { hold: true });
    play(DOWN, 2000, DOWN, 30_000);
    await expect(learning).rejects.toThrow('A long press needs a momentary switch.');
  });
});

describe('an action that could end a show', () => {
  /** The real one would switch this host off. */
  function guardedAction() {
    const run = vi.spyOn(findAction('shutdown')!, 'run').mockReturnValue({ effect: 'off', answer: {} });
    onTestFinished(() => run.mockRestore());
    return run.mock.calls;
  }

  it.each<[string, (rig: Rig) => void, number]>([
    ['a release after 3 s', ({ play }) => play(DOWN, 3000, UP), 1],
    ['a release after 2 s', ({ play }) => play(DOWN, 2000, UP), 0],
    ['a switch that stays down', ({ play }) => play(DOWN, 60_000), 0],
    ['a latching switch, a song later', ({ play }) => play(DOWN, 60_000, UP), 0],
    ['a pedal', ({ turn, wait }) => (turn(20, ...sweep(0, 127)), wait(2000), turn(20, ...sweep(127, 0))), 0],
    [
      'a switch that is unplugged',
      ({ play, unplug, plug }) => (play(DOWN, 4000), unplug(), plug('Pedal').send(UP)),
      0,
    ],
  ])('after %s', (_, play, count) => {
    const runs = guardedAction();
    play(midiRig([{ from: 'cc 20', hold: 'shutdown' }]));
    expect(runs).toHaveLength(count);
  });

  it('is refused as a short press, and from OSC', () => {
    expect(refusal({ from: 'cc 20', to: 'shutdown' })).toContain('write hold = "shutdown"');
    expect(refusal({ from: '/push', hold: 'shutdown' })).toContain('for OSC');
  });

  it.each([
    [true, 'shutdown'],
    [false, undefined],
  ])('stays on a configured switch that is learned again if mayGuard is %s', async (mayGuard, hold) => {
    guardedAction();
    const rig = midiRig([{ from: 'cc 20', hold: 'shutdown' }]);
    const mapping = await learn(rig, 'tap', ({ play }) => play(DOWN, 100, UP), { mayGuard });
    expect([mapping.hold, mapping.understood.includes('no longer controls shutdown')]).toEqual([
      hold,
      !mayGuard,
    ]);
  });

  it('is learned only by a caller that may, and then as a long press', async () => {
    guardedAction();
    const rig = midiRig();
    await expect(rig.mapper.learn('shutdown', { hold: true })).rejects.toThrow('/api/mappings/learn');
    const mapping = await learn(rig, 'shutdown', ({ play }) => play(DOWN, 2000, UP), { mayGuard: true });
    expect(mapping).toMatchObject({ to: 'nothing', hold: 'shutdown' });
  });
});
