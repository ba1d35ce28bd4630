import { describe, expect, it, vi } from 'vitest';
import { INITIAL_VALUES, PARAMETERS } from '../../../../src/dsp/parameters/table.js';
import { until } from '../../../support/until.js';
import { oscsend, startRig } from '../rig.js';

describe('parameters', () => {
  it('takes every numeric type, T, F and text from oscsend', async () => {
    const { osc, store } = await startRig();
    for (const [name, value, ...args] of [
      ['cutoff', 440, 'f', '440'],
      ['cutoff', 880, 'i', '880'],
      ['cutoff', 1760, 'h', '1760'],
      ['cutoff', 123.456, 'd', '123.456'],
      ['cutoff', 1200, 's', '1.2k'],
      ['bypass', 1, 'T'],
      ['bypass', 0, 'F'],
      ['lfo.shape', 4, 's', 'square'],
    ] as const) {
      await oscsend(`osc.udp://127.0.0.1:${osc.port}`, `/sallen/${name.replace('.', '/')}`, ...args);
      await expect.poll(() => store.get(name), { timeout: 30_000, interval: 2 }).toBe(value);
    }
  });

  it('sets and tells every parameter, in its unit and from 0 to 1', async () => {
    const peer = await (await startRig()).peer();
    for (const { name, min, max } of PARAMETERS.filter(({ byNameOnly }) => !byNameOnly)) {
      const address = `/sallen/${name.replace('.', '/')}`;
      peer.send(address, max);
      expect(await peer.ask(`${address}/norm`)).toEqual([1]);
      peer.send(`${address}/norm`, 0);
      expect(await peer.ask(address)).toEqual([Math.fround(min)]);
    }
  });

  it("sets a slot's target by name, and tells a fader why not", async () => {
    const { peer, logs } = await startRig();
    const script = await peer();
    await script.play('/sallen/mod2/target', 'Vowel.Position');
    await script.play('/sallen/mod2/target', 0.5);
    await script.play('/sallen/mod2/target/norm', 0.5);
    expect(await script.ask('/sallen/mod2/target')).toEqual(['vowel.position']);
    expect(JSON.stringify(logs).match(/mod2.target is set by name/g)).toHaveLength(2);
  });

  it("follows each parameter's curve", async () => {
    const { peer, store } = await startRig();
    const phone = await peer();
    for (const name of ['cutoff', 'band', 'level', 'bypass']) await phone.play(`/sallen/${name}/norm`, 0.5);
    expect(store.values()).toMatchObject({ cutoff: expect.closeTo(632.456), band: 1, level: -24, bypass: 1 });
    expect(await phone.ask('/sallen/cutoff/text')).toEqual(['632 Hz']);
  });

  it("takes the filter's own symbols in their own units", async () => {
    const { peer, store } = await startRig();
    const script = await peer();
    for (const [name, value] of Object.entries({ omega: 628.3185, k: 1.75, p: 0.5, g: 2 })) {
      await script.play(`/sallen/${name}`, value);
    }
    expect(store.values()).toMatchObject({ cutoff: expect.closeTo(100), q: 4, mode: 0.5, band: 2 });
    expect(await script.ask('/sallen/k')).toEqual([1.75]);
  });

  it('clamps what is out of range, and drops and counts what is not finite', async () => {
    const { peer, store } = await startRig();
    const script = await peer();
    script.send('/sallen/level', 99);
    script.send('/sallen/mode/norm', 7);
    script.send('/sallen/cutoff', NaN);
    script.send('/sallen/mix/norm', -Infinity);
    await script.play('/sallen/xy', Infinity, NaN);
    expect(store.values()).toEqual({ ...INITIAL_VALUES, level: 12, mode: 1 });
    expect(store.dropped).toBe(4);
  });

  it('moves cutoff and q from /sallen/xy, and takes a fractional note', async () => {
    const { peer, store } = await startRig();
    const phone = await peer();
    await phone.play('/sallen/xy', 1, 0);
    await phone.play('/sallen/note', 57.5);
    expect([store.get('cutoff'), store.get('q'), store.note]).toEqual([20_000, 0.5, 57.5]);
    expect(await phone.ask('/sallen/xy')).toEqual([1, 0]);
  });

  it('says in the status what the last message did, or why it cannot be heard', async () => {
    const { peer, pedal } = await startRig();
    const phone = await peer();
    phone.send('/sallen/bypass', 1);
    phone.send('/1/fader1', 1);
    await phone.play('/ping');
    expect(pedal.mapper.lastMessage).toMatchObject({
      origin: 'osc:127.0.0.1',
      message: '/1/fader1 = 1',
      effect: 'cutoff = 20 kHz, but bypass is on',
    });
  });
});

describe('presets and buttons', () => {
  it('recalls by name, or by a number sent as a float, and ignores the release', async () => {
    const { peer, logs } = await startRig();
    const phone = await peer();
    phone.send('/sallen/preset', 'Pedal Wah');
    expect(await phone.ask('/sallen/preset')).toEqual(['pedal-wah']);
    phone.send('/sallen/preset', 2);
    phone.send('/sallen/preset', 0);
    expect(await phone.ask('/sallen/preset')).toEqual(['auto-wah']);
    expect(logs).toEqual([]);
  });

  it('fires once for 1 then 0, and again for each further 1 or bare message', async () => {
    const { peer, pedal, store } = await startRig();
    const tap = vi.spyOn(pedal.tempo, 'tap');
    const phone = await peer();
    for (const address of ['/sallen/preset/next', '/sallen/tap', '/sallen/bypass/toggle']) {
      for (const args of [[1], [0], [1], []]) phone.send(address, ...args);
    }
    await phone.settle();
    expect([pedal.presets.current?.number, tap.mock.calls.length, store.get('bypass')]).toEqual([3, 3, 1]);
  });

  it('treats a name as a name and never as a file', async () => {
    const { peer, logs, store } = await startRig();
    await (await peer()).play('/sallen/preset', '../sallen.toml');
    expect(logs).toEqual([expect.stringContaining('There is no preset "../sallen.toml"')]);
    expect(store.values()).toEqual(INITIAL_VALUES);
  });
});

describe('stock TouchOSC layouts', () => {
  it.each(['/1/fader', '/fader'])('%s1 to 5 move cutoff, q, mode, band and mix', async (prefix) => {
    const { peer, store } = await startRig();
    const phone = await peer();
    for (const [index, position] of [1, 0, 0.75, 0.5, 0.25].entries())
      phone.send(prefix + (index + 1), position);
    await phone.settle();
    expect(store.values()).toEqual({
      ...INITIAL_VALUES,
      cutoff: 20_000,
      q: 0.5,
      mode: 0.75,
      band: 1,
      mix: 0.25,
    });
  });

  it('takes the ends of a fader as integers', async () => {
    const { osc, store } = await startRig();
    await oscsend(`osc.udp://127.0.0.1:${osc.port}`, '/1/fader2', 'i', '1');
    await until(() => store.get('q') !== 2);
    expect(store.get('q')).toBe(40);
  });

  it('takes an XY pad as one message, or as x and y apart', async () => {
    const { peer, store } = await startRig();
    const phone = await peer();
    await phone.play('/3/xy', 0, 1);
    expect(store.values()).toMatchObject({ cutoff: 20, q: 40 });
    await phone.play('/3/xy/x', 1);
    await phone.play('/3/xy/y', 0);
    expect(store.values()).toMatchObject({ cutoff: 20_000, q: 0.5 });
  });

  it('has bypass on the first toggle and the presets on the pads', async () => {
    const { peer, pedal, store } = await startRig();
    const phone = await peer();
    await phone.play('/1/toggle1', 1);
    await phone.play('/2/push3', 1);
    expect([store.get('bypass'), pedal.presets.current?.name]).toEqual([1, 'pedal-wah']);
  });
});
