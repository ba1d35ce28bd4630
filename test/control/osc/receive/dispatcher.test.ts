import { describe, expect, it } from 'vitest';
import { INITIAL_VALUES } from '../../../../src/dsp/parameters/table.js';
import { until } from '../../../support/until.js';
import { startRig, type Peer } from '../rig.js';
import { bundle, message } from '../wire.js';

function chatter(phone: Peer): void {
  for (const value of [1, 0]) {
    for (const address of ['/ping', '/2']) phone.send(address);
    for (const address of ['/z', '/1/fader1/z', '/page', '/pager1']) phone.send(address, value);
    phone.send('/accxyz', value, -value, 9.8);
  }
}

describe('patterns', () => {
  it('sets everything that matches, and nothing else', async () => {
    const { peer, store, logs } = await startRig();
    const script = await peer();
    await script.play('/sallen/{env,lfo}/depth', 3);
    await script.play('/sallen/m[i-o]*[a-z]/*', 0.5);
    expect(store.values()).toEqual({
      ...INITIAL_VALUES,
      'env.depth': 3,
      'lfo.depth': 3,
      mode: 0.5,
      mix: 0.5,
    });
    expect(logs).toEqual([]);
  });

  it('asks everything that matches, and presses no button', async () => {
    const { peer, pedal } = await startRig();
    const script = await peer();
    await script.play('/sallen/env/*e*');
    expect(script.heard.slice(0, -1)).toEqual([
      { address: '/sallen/env/depth', args: [0] },
      { address: '/sallen/env/sensitivity', args: [0] },
      { address: '/sallen/env/release', args: [120] },
    ]);
    await script.play('/sallen/preset/*');
    expect(pedal.presets.current).toBeUndefined();
  });
});

describe('bundles', () => {
  it('obeys nested and overdue bundles at once, in order', async () => {
    const { peer, store } = await startRig();
    const script = await peer();
    const inner = bundle(Date.now() - 5000, message('/sallen/q', 5), message('/sallen/mode', 1));
    script.sendPacket(bundle('now', message('/sallen/q', 4), inner, message('/sallen/q', 6)));
    await script.settle();
    expect(store.values()).toMatchObject({ q: 6, mode: 1 });
  });

  it('obeys a time tag no sooner than it says', async () => {
    const { peer, store } = await startRig();
    const dueMs = Date.now() + 150;
    let obeyedMs = 0;
    store.onChange(() => (obeyedMs = Date.now()));
    (await peer()).sendPacket(bundle(dueMs, message('/sallen/q', 9)));
    await until(() => store.get('q') === 9);
    expect(obeyedMs).toBeGreaterThanOrEqual(dueMs - 1);
  });

  it('drops a bundle past the horizon, and points at the clocks', async () => {
    const { peer, store, logs } = await startRig();
    const script = await peer();
    script.sendPacket(bundle(Date.now() + 3_600_000, message('/sallen/q', 9)));
    await script.settle();
    expect(store.get('q')).toBe(2);
    expect(logs).toEqual([expect.stringMatching(/over 60 s ahead.*clocks/)]);
  });
});

describe('the log', () => {
  it("is silent about an app's own chatter", async () => {
    const { peer, logs, store, osc } = await startRig();
    const phone = await peer();
    chatter(phone);
    await phone.settle();
    expect([logs, osc.status().unknown, store.values()]).toEqual([[], 0, INITIAL_VALUES]);
  });

  it('names an unknown address once, with the nearest known one', async () => {
    const { peer, logs, osc } = await startRig();
    const script = await peer();
    for (const value of [1, 2, 3]) await script.play('/sallen/cutof', value);
    expect(logs).toEqual([
      'OSC: nothing is at "/sallen/cutof", sent by 127.0.0.1. Did you mean /sallen/cutoff?',
    ]);
    expect(osc.status().unknown).toBe(3);
  });

  it('stops after 100 complaints, and goes on counting', async () => {
    const { peer, logs, osc } = await startRig();
    const script = await peer();
    script.sendPacket(
      bundle('now', ...Array.from({ length: 500 }, (_, index) => message(`/knob${index}`, 1))),
    );
    await script.settle();
    expect([logs.length, osc.status().unknown]).toEqual([101, 500]);
  });

  it('says what is wrong with the arguments', async () => {
    const { peer, logs } = await startRig();
    const script = await peer();
    await script.play('/sallen/xy', 0.5);
    await script.play('/sallen/lfo/shape', 'round');
    expect(logs).toEqual(
      [/argument 2 must be a number/, /one of sine/].map((text) => expect.stringMatching(text)),
    );
  });

  it('holds no control character that a sender chose', async () => {
    const { peer, logs } = await startRig();
    const script = await peer();
    await script.play('/\x1b[2J]\n\x9b', 1);
    await script.play('/sallen/preset', '\x1b\x9b\n');
    expect(logs).toEqual(Array(2).fill(expect.stringMatching(/^\P{Cc}+$/u)));
  });
});

describe('mappings', () => {
  it('maps any address with its travel and range, in place of a stock meaning', async () => {
    const { peer, store } = await startRig({}, [
      { from: '/1/fader1', to: 'level', travel: [0, 100], range: [-20, 0] },
    ]);
    const phone = await peer();
    await phone.play('/1/fader1', 25);
    expect(store.values()).toEqual({ ...INITIAL_VALUES, level: expect.closeTo(-15) });
    expect(await phone.ask('/1/fader1')).toEqual([25]);
  });

  it('maps one argument of the accelerometer', async () => {
    const { peer, store } = await startRig({}, [
      { from: '/accxyz', argument: 2, travel: [-1, 1], to: 'mode' },
    ]);
    await (await peer()).play('/accxyz', 1, 0.5, -1);
    expect(store.get('mode')).toBe(0.75);
  });

  it('fires a mapped button once for 1 then 0, and once for a bare message', async () => {
    const { peer, pedal } = await startRig({}, [{ from: '/foot', to: 'preset.next' }]);
    const phone = await peer();
    for (const args of [[1], [0], [], []]) await phone.play('/foot', ...args);
    expect(pedal.presets.current?.number).toBe(3);
  });

  it("learns the fader that moves, and neither chatter nor the pedal's own addresses", async () => {
    const { peer, pedal, store } = await startRig();
    const phone = await peer();
    const learning = pedal.mapper.learn('level');
    chatter(phone);
    for (const address of ['/sallen/mode/norm', '/1/fader2'])
      for (const x of [0, 0.5, 1]) phone.send(address, x);
    expect(await learning).toMatchObject({ from: '/1/fader2', to: 'level' });
    await phone.play('/1/fader2', 0.5);
    expect(store.values()).toEqual({ ...INITIAL_VALUES, level: -24, mode: 1 });
  });
});
