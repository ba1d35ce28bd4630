/** What real apps send that a plain reading of OSC gets wrong. */

import { describe, expect, it, vi } from 'vitest';
import { INITIAL_VALUES } from '../../../src/dsp/parameters/table.js';
import { until } from '../../support/until.js';
import { startRig } from './rig.js';
import { bundle, message, string, word } from './wire.js';

const impulse = (address: string) => Buffer.concat([string(address), string(',I')]);

describe('numbers as text', () => {
  it.each(['0.9', ' .9 ', '+9e-1', '0,9'])('"%s" moves a fader as the number does', async (text) => {
    const { peer, store } = await startRig({}, [{ from: '/fader', to: 'mix' }]);
    const phone = await peer();
    await phone.play('/fader', text);
    await phone.play('/sallen/mode/norm', text);
    expect(store.values()).toMatchObject({ mix: expect.closeTo(0.9), mode: expect.closeTo(0.9) });
  });

  it('works in each argument, and at stock addresses', async () => {
    const { peer, store } = await startRig();
    const phone = await peer();
    await phone.play('/3/xy', '1', '0');
    await phone.play('/sallen/note', '57');
    expect([store.get('cutoff'), store.get('q'), store.note]).toEqual([20_000, 0.5, 57]);
  });

  it.each([
    ['1', '0'],
    ['1.0', '0.0'],
    ['True', 'False'],
    ['on', 'off'],
  ])('"%s" and then "%s" press a button once', async (...texts) => {
    const { peer, pedal } = await startRig({}, [{ from: '/foot', to: 'preset.next' }]);
    const phone = await peer();
    for (const address of ['/foot', '/sallen/preset/next'])
      for (const text of texts) await phone.play(address, text);
    expect(pedal.presets.current?.number).toBe(2);
  });

  it('"3" and then "0" recall preset 3, with no complaint', async () => {
    const { peer, pedal, logs } = await startRig();
    const phone = await peer();
    for (const text of ['3', '0']) await phone.play('/sallen/preset', text);
    expect([pedal.presets.current?.number, logs]).toEqual([3, []]);
  });

  it.each(['', 'loud', '0x10', '1 2'])('"%s" is refused by a mapped fader, and logged', async (text) => {
    const { peer, store, logs } = await startRig({}, [{ from: '/fader', to: 'mix' }]);
    await (await peer()).play('/fader', text);
    expect([store.values(), logs]).toEqual([INITIAL_VALUES, [expect.stringContaining('must be a number')]]);
  });
});

describe('learn', () => {
  it.each([
    ['a fader that sends text', '/fader', ['0', '0.25', '0.5', '0.75', '1'], undefined],
    ['an accelerometer', '/accelerometer/z', [-9.5, -4, 1, 4, 9.5], [-9.5, 9.5]],
    ['an axis that starts at 0', '/hand/z', [0, 0.25, 0.5, 0.75, 1], undefined],
  ])('takes %s, and no touch', async (_, from, values, travel) => {
    const { peer, pedal, store } = await startRig();
    const phone = await peer();
    const learning = pedal.mapper.learn('mix');
    for (const touch of [1, 0, 1, 0]) phone.send('/1/fader7/z', touch);
    for (const value of values) phone.send(from, value);
    const learned = await learning;
    expect([learned.from, learned.travel]).toEqual([from, travel]);
    await phone.play(from, values[0]);
    expect(store.get('mix')).toBe(0);
  });
});

describe('an impulse', () => {
  it.each(['/sallen/cutoff', '/sallen/q/norm', '/sallen/bypass', '/sallen/preset', '/1/fader1', '/fader'])(
    'is refused by %s',
    async (address) => {
      const { peer, store, osc } = await startRig({}, [{ from: '/fader', to: 'q' }]);
      const phone = await peer();
      phone.sendPacket(impulse(address));
      await phone.settle();
      expect([store.values(), osc.status().refused]).toEqual([INITIAL_VALUES, 1]);
    },
  );

  it('presses a button, also one that has a long press', async () => {
    const { peer, pedal } = await startRig({}, [
      { from: '/foot', to: 'preset.next' },
      { from: '/both', to: 'preset.next', hold: 'mute' },
    ]);
    const phone = await peer();
    for (const address of ['/sallen/preset/next', '/foot', '/foot', '/both'])
      phone.sendPacket(impulse(address));
    await phone.settle();
    expect(pedal.presets.current?.number).toBe(4);
  });
});

describe("a phone's clock that is ahead", () => {
  const early = (seconds: number, q: number) => bundle(Date.now() + seconds * 1000, message('/sallen/q', q));

  it.each([
    [50, /127\.0\.0\.1 are \d\d\.\d s ahead.*timetags = false/],
    [3600, /60 minutes ahead/],
  ])('by %i s gets a hint, which goes once the clock is right', async (seconds, hint) => {
    const { peer, osc, logs } = await startRig();
    const phone = await peer();
    for (const q of [8, 9]) phone.sendPacket(early(seconds, q));
    await phone.settle();
    expect(osc.status().problems).toEqual([expect.stringMatching(hint)]);
    expect(logs).toEqual([expect.stringContaining('timetags = false')]);
    phone.sendPacket(early(0, 5));
    await phone.settle();
    expect(osc.hints()).toEqual([]);
  });

  it("is not what a sequencer's small lead is taken for", async () => {
    const { peer, osc, store, logs } = await startRig();
    (await peer()).sendPacket(early(0.2, 9));
    await until(() => store.get('q') === 9);
    expect([osc.hints(), logs]).toEqual([[], []]);
  });

  it.each([50, 3600])('by %i s is obeyed at once with timetags off', async (seconds) => {
    const { peer, osc, store } = await startRig({ timetags: 'off' });
    const phone = await peer();
    phone.sendPacket(early(seconds, 9));
    await phone.settle();
    expect([store.get('q'), osc.hints()]).toEqual([9, []]);
  });

  it("is ignored by the hint's button, with what waited, while other hosts keep their times", async () => {
    const { peer, osc, store } = await startRig();
    const [phone, other] = [await peer(), await peer('127.0.0.2')];
    phone.sendPacket(early(50, 8));
    await phone.settle();
    expect([osc.ignoreFastClocks(), store.get('q'), osc.hints()]).toEqual([['127.0.0.1'], 8, []]);
    phone.sendPacket(early(50, 9));
    other.sendPacket(early(50, 10));
    await other.settle();
    expect(store.get('q')).toBe(9);
  });
});

describe('bundles, as OSC 1.0 has them', () => {
  it.each([',x', ',[[i]]', 'i'])('lose only the message with the type tags %s', async (tags) => {
    const { peer, store, osc } = await startRig();
    const script = await peer();
    const odd = Buffer.concat([string('/sallen/mix'), string(tags), word(0)]);
    script.sendPacket(bundle('now', message('/sallen/q', 4), odd, message('/sallen/mode', 1)));
    await script.settle();
    expect([store.values(), osc.status().refused]).toEqual([{ ...INITIAL_VALUES, q: 4, mode: 1 }, 1]);
  });

  it('keep their order when they fall due while they are read', async () => {
    const { osc, store } = await startRig();
    const seen: number[] = [];
    store.onChange((_, value) => seen.push(value));
    let nowMs = Date.now();
    const packet = bundle(nowMs + 15, ...[3, 4, 5].map((q) => message('/sallen/q', q)));
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => (nowMs += 10));
    osc.hub.receiver.receive(packet, { host: '127.0.0.1', reply: () => true, enrol: () => undefined });
    clock.mockRestore();
    await until(() => seen.length === 3);
    expect(seen).toEqual([3, 4, 5]);
  });
});

it("keeps a knob's last value and a button's press under a flood of other addresses", async () => {
  const { osc, store } = await startRig();
  const sender = { host: '127.0.0.1', reply: () => true, enrol: () => undefined };
  const send = (address: string, value: number) => osc.hub.receiver.receive(message(address, value), sender);
  const flood = () => {
    for (let index = 0; index < 3000; index++) send(index % 20 ? `/junk/${index}` : `/junk${index}/*`, 1);
  };
  // No time passes, so the rate is past however slow the host is.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  flood();
  for (const q of [7, 8, 9]) send('/sallen/q', q);
  for (const value of [1, 0]) send('/sallen/bypass/toggle', value);
  flood();
  clock.mockRestore();
  expect(store.get('q')).toBe(2);
  await until(() => store.get('bypass') === 1);
  expect(store.get('q')).toBe(9);
});
