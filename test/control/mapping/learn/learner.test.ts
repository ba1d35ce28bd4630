import { describe, expect, it } from 'vitest';
import { Failure, UsageError } from '../../../../src/base/errors.js';
import { learn, midiRig, sweep, type Rig } from '../../../support/midi.js';

const PEDAL = { device: 'Pedal', channel: 1, understood: expect.any(String) };

describe('learn', () => {
  it('records that an expression pedal covers 13 to 116, and then reaches both ends', async () => {
    const rig = midiRig();
    const mapping = await learn(rig, 'cutoff', ({ turn }) => turn(4, ...sweep(60, 116), ...sweep(116, 13)));
    expect(mapping).toEqual({ from: 'cc 4', to: 'cutoff', ...PEDAL, travel: [13, 116] });
    expect([13, 116].map((value) => (rig.turn(4, value), rig.store.get('cutoff')))).toEqual([20, 20_000]);
  });

  it.each([
    ['bypass', [63, 64]],
    ['cutoff', [63, 64]],
    ['bypass', [127, 126]],
    ['bypass', [0, 1]],
  ])('takes CC 80 for %s while a worn pot flickers between %j', async (target, values) => {
    const flicker = ({ turn }: Rig) => turn(7, ...Array<number[]>(20).fill(values).flat());
    const mapping = await learn(midiRig(), target, (rig) => {
      for (let i = 0; i < 5; i++) flicker(rig);
      rig.turn(80, 127);
      flicker(rig);
    });
    expect(mapping).toMatchObject({ from: 'cc 80', to: target, ...PEDAL });
  });

  it('does not take one slow flicker onto the end of a pot for a press', async () => {
    const rig = midiRig();
    rig.turn(7, 126);
    const mapping = await learn(rig, 'bypass', ({ turn, wait }) => (turn(7, 127), wait(5000), turn(80, 127)));
    expect(mapping.from).toBe('cc 80');
  });

  it('ends though the pedal goes on flickering where it came to rest', async () => {
    const rig = midiRig();
    const learning = rig.mapper.learn('cutoff');
    rig.turn(4, ...sweep(0, 100), ...Array<number[]>(50).fill([99, 100]).flat());
    expect(rig.mapper.learning).toBeNull();
    expect((await learning).travel).toEqual([0, 100]);
  });

  it('assumes the whole travel of a knob that was only nudged', async () => {
    const mapping = await learn(midiRig(), 'q', ({ turn }) => turn(4, ...sweep(60, 72)));
    expect(mapping).toEqual({ from: 'cc 4', to: 'q', ...PEDAL });
  });

  it('keeps to the control that moved first, of two that moved as far', async () => {
    const mapping = await learn(
      midiRig(),
      'q',
      ({ turn }) => (turn(4, 0, 60), turn(5, 0, 127), turn(4, 127)),
    );
    expect(mapping).toEqual({ from: 'cc 4', to: 'q', ...PEDAL });
  });

  it.each<[string, (value: number) => number[][]]>([
    [
      'cc14 1',
      (value) => [
        [0xb0, 1, value >> 7],
        [0xb0, 33, value & 127],
      ],
    ],
    [
      'nrpn 5',
      (value) => [
        [0xb0, 99, 0],
        [0xb0, 98, 5],
        [0xb0, 6, value >> 7],
        [0xb0, 38, value & 127],
      ],
    ],
  ])('recognises %s, whose fine half swings long before it has really moved', async (from, encode) => {
    const mapping = await learn(midiRig(), 'cutoff', ({ send, wait }) => {
      for (let value = 10; value <= 16_010; value += 50) {
        send(...encode(value));
        wait(20);
      }
    });
    expect(mapping).toMatchObject({ from, travel: [0, 16_010] });
  });

  it('takes CC 33 for a plain knob when CC 1 was moved earlier', async () => {
    const mapping = await learn(midiRig(), 'q', ({ turn }) => (turn(1, 50), turn(33, ...sweep(0, 127))));
    expect(mapping.from).toBe('cc 33');
  });

  it.each([
    ['twos-complement', [1, 1, 2, 1, 1, 127, 127, 126, 127]],
    ['offset', [65, 65, 66, 65, 65, 63, 63, 62]],
    ['sign-bit', [1, 1, 2, 1, 1, 65, 65, 66]],
    ['offset', [65, 65, 65, 65, 65]],
  ])('recognises an encoder in %s from %j', async (mode, values) => {
    const mapping = await learn(midiRig(), 'cutoff', ({ turn }) => turn(16, ...values));
    expect(mapping).toEqual({ from: 'cc 16', to: 'cutoff', ...PEDAL, mode });
  });

  it.each([
    ['bypass', [127, 0], 'toggle'],
    ['bypass', [127, 127], 'toggle'],
    ['bypass', [127], undefined],
    ['bypass', [0], 'toggle'],
    ['preset.next', [127, 0], 'toggle'],
    ['preset.next', [127], 'latching'],
  ])('for %s takes a footswitch that sends %j as %s', async (target, values, mode) => {
    expect((await learn(midiRig(), target, ({ turn }) => turn(28, ...values))).mode).toBe(mode);
  });

  it.each([
    ['note 36', ['99 24 30', '89 24 00']],
    ['program 4', ['B9 00 00', 'B9 20 00', 'C9 03']],
  ])('takes %s for a switch', async (from, messages) => {
    const mapping = await learn(midiRig(), 'bypass', ({ send }) => send(...messages));
    expect(mapping).toEqual({ from, to: 'bypass', ...PEDAL, channel: 10 });
  });

  it('lets keys play on while it waits for a knob, which may be their aftertouch', async () => {
    const rig = midiRig();
    const mapping = await learn(rig, 'cutoff', ({ send }) => send('90 3C 40', 'D0 00', 'D0 40', 'D0 7F'));
    expect([mapping.from, rig.store.note]).toEqual(['aftertouch', 60]);
  });

  it('takes the argument of an OSC address that moves, in its own units, and no sensor', async () => {
    const mapping = await learn(midiRig(), 'omega', ({ mapper }) => {
      for (const value of sweep(20, 200)) {
        mapper.handle({
          control: { kind: 'osc', address: '/accxyz' },
          value,
          origin: 'osc:phone',
          learnable: false,
        });
        mapper.handle({
          control: { kind: 'osc', address: '/pad' },
          argument: 1,
          value: 0.5,
          origin: 'osc:phone',
        });
        mapper.handle({ control: { kind: 'osc', address: '/pad' }, argument: 2, value, origin: 'osc:phone' });
      }
    });
    expect(mapping).toMatchObject({ from: '/pad', argument: 2, to: 'omega', travel: [20, 200] });
  });

  it('moves nothing meanwhile, and then wins over the configuration until it is forgotten', async () => {
    const rig = midiRig([{ from: 'cc 4', to: 'mix' }]);
    await learn(rig, 'p', ({ turn }) => turn(4, 127, 60, 0));
    rig.turn(4, 0, 127, 0);
    expect(rig.store.get('mix')).toBe(1);
    expect(rig.mapper.forget('cutoff')).toEqual([]);
    expect(rig.mapper.forget('mode')).toHaveLength(1);
    rig.turn(4, 0);
    expect(rig.store.get('mix')).toBe(0);
  });

  it('replaces what the control had learned, unless told to add', async () => {
    const rig = midiRig();
    const rock = ({ turn }: Rig) => turn(4, 0, 60, 127);
    await learn(rig, 'mix', rock);
    await learn(rig, 'cutoff', rock);
    await learn(rig, 'q', rock, { add: true });
    await learn(rig, 'k', rock, { add: true });
    expect(rig.mapper.learned().map(({ to }) => to)).toEqual(['cutoff', 'k']);
  });

  it('gives up with advice when nothing moves, and the controls work again', async () => {
    const { mapper, turn, wait, store } = midiRig();
    const learning = mapper.learn('q', { timeoutMs: 5000 });
    turn(74, 63, 64);
    wait(5000);
    await expect(learning).rejects.toThrow(
      'No control moved within 5 s. Messages arrived, but only small changes.',
    );
    turn(74, 0);
    expect(store.get('cutoff')).toBe(20);
  });

  it('can be cancelled or replaced, and an old signal does not end a new round', async () => {
    const { mapper } = midiRig();
    const [first, second] = [new AbortController(), new AbortController()];
    const replaced = mapper.learn('q', { signal: first.signal });
    const cancelled = mapper.learn('mix', { signal: second.signal });
    await expect(replaced).rejects.toThrow('Learning q gave way to learning mix.');
    first.abort();
    expect(mapper.learning).toBe('mix');
    second.abort();
    await expect(cancelled).rejects.toThrow(Failure);
    expect([mapper.learning, mapper.learned()]).toEqual([null, []]);
  });

  it('refuses an unknown target with a suggestion', async () => {
    await expect(midiRig().mapper.learn('cutof')).rejects.toEqual(
      new UsageError('There is no parameter "cutof". Did you mean "cutoff"?'),
    );
    await expect(midiRig().mapper.learn('preset:auto-waa')).rejects.toEqual(
      new UsageError('There is no preset "auto-waa". Did you mean "auto-wah"?'),
    );
  });
});
