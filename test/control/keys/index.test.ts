import { readdirSync, readlinkSync, rmSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Keys } from '../../../src/control/keys/index.js';
import { keysSchema } from '../../../src/control/keys/settings.js';
import { mappingSchema } from '../../../src/control/mapping/schema.js';
import type { AudioMonitor } from '../../../src/control/pedal/audio-status.js';
import { createPedal } from '../../../src/control/pedal/index.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { loadNative } from '../../../src/daemon/native.js';
import { fakeInputs, inputEvent } from '../../support/keys.js';
import { until } from '../../support/until.js';

function rig(map: object[] = [], settings: object = {}) {
  const inputs = fakeInputs();
  const logs: string[] = [];
  const keep = (line: string) => void logs.push(line);
  const log = { debug: keep, info: keep, warn: keep, error: keep };
  const pedal = createPedal(new ParameterStore(), {} as AudioMonitor, log);
  pedal.mapper.configure(mappingSchema.array().parse(map), { defaults: true });
  const keys = new Keys(pedal, loadNative(), inputs.root);
  keys.configure({ keys: keysSchema.parse(settings), led: {} });
  onTestFinished(() => keys.close());
  const opened = () => keys.view().devices.flatMap(({ name, open }) => (open ? name : []));
  return { ...pedal, ...inputs, keys, logs, opened };
}

/** The stand-in itself holds one. */
function descriptorsOn(path: string): number {
  const target = (fd: string) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return '';
    }
  };
  return readdirSync('/proc/self/fd').filter((fd) => target(fd) === path).length;
}

describe('which devices are read', () => {
  test.each([
    ['the configuration', [], { devices: 'foot' }, 'config'],
    ['a mapping of a key', [{ from: 'key b', device: 'FOOT', to: 'bypass' }], {}, 'mapping'],
  ])('the one that %s names, and no other', (_, map, settings, chosen) => {
    const { plug, keys } = rig(map, settings);
    const [keyboard] = [plug('AT Keyboard'), plug('PCsensor FootSwitch', { letters: false })];
    expect(keys.view().devices).toEqual([
      { name: 'AT Keyboard', connected: true, chosen: null, open: false, looksLikeKeyboard: true },
      { name: 'PCsensor FootSwitch', connected: true, chosen, open: true, looksLikeKeyboard: false },
    ]);
    expect(descriptorsOn(keyboard.path)).toBe(1);
    expect(JSON.stringify(keys.status())).not.toContain('AT Keyboard');
  });

  test('none for a MIDI mapping of the same name, or for a key with no device', () => {
    const { plug, opened, keys } = rig([
      { from: 'cc 4', device: 'Keyboard', to: 'q' },
      { from: 'key b', to: 'bypass' },
    ]);
    plug('AT Keyboard');
    expect(opened()).toEqual([]);
    expect(keys.status().problems).toEqual([expect.stringContaining('"key b" is mapped, but no footswitch')]);
  });

  test('a picked name does not open a longer one, even after a key was learned from it', async () => {
    const { plug, opened, keys, mapper } = rig();
    const [foot] = [plug('USB Keyboard'), plug('Acme USB Keyboard')];
    keys.pick('usb keyboard');
    mapper.restore([{ from: 'key b', device: 'USB Keyboard', to: 'bypass' }]);
    expect(opened()).toEqual(['USB Keyboard']);
    keys.drop('usb');
    expect([opened(), mapper.learned(), keys.snapshot()]).toEqual([[], [], undefined]);
    await until(() => descriptorsOn(foot.path) === 1);
  });

  test('a name that ends in a USB id is read back whole, and so opens no other device', () => {
    const { plug, opened, keys, mapper } = rig([], { devices: 'HID 0426:3011' });
    ['HID 0426:3011', 'HID 1234:5678', 'HID Keyboard'].forEach((name) => plug(name));
    keys.pick('5678');
    mapper.restore([mappingSchema.parse({ from: 'key b', device: 'HID 1234:5678', to: 'bypass' })]);
    expect(opened()).toEqual(['HID 0426:3011', 'HID 1234:5678']);
  });

  test.each([
    ['key', /several names: "Left Keys", "Right Keys"/],
    ['mouse', /No input device has "mouse"/],
    [' ', /Give the name/],
  ])('picking "%s" is refused', (name, reason) => {
    const { plug, keys } = rig();
    ['Left Keys', 'Right Keys'].forEach((each) => plug(each));
    expect(() => keys.pick(name)).toThrow(reason);
  });

  test('one that cannot be opened says why, and is logged once', () => {
    const { plug, keys, logs } = rig([], { devices: 'foot' });
    rmSync(plug('Foot').path);
    for (let look = 0; look < 6; look++) keys.view();
    expect(keys.status().problems).toEqual([expect.stringMatching(/Cannot read "Foot".*Plug it in again/)]);
    expect(logs).toHaveLength(1);
  });

  test.each([7, { picked: 'Foot' }, { picked: [''] }])('%j is no saved choice', (value) => {
    expect(() => rig().keys.prepare(value)).toThrow(/list of at most 64 names/);
  });
});

describe('keys', () => {
  const BYPASS = { from: 'key pagedown', device: 'foot', to: 'bypass' };

  test('a footswitch that is plugged in later plays, and again after it was unplugged', async () => {
    const { plug, keys, store } = rig([BYPASS]);
    for (const expected of [1, 0]) {
      const foot = plug('Foot');
      await until(() => keys.status().devices[0].open);
      foot.press('pagedown');
      await until(() => store.get('bypass') === expected);
      foot.unplug();
      await until(() => !keys.status().devices[0].open);
    }
    expect(keys.view().devices).toMatchObject([{ name: 'foot', connected: false, chosen: 'mapping' }]);
  });

  test('one without a mapping is never reported or logged, not even while learn waits', async () => {
    const { plug, opened, mapper, store, logs } = rig([BYPASS]);
    const foot = plug('Foot');
    opened();
    foot.press('pagedown');
    foot.press('f7');
    await until(() => store.get('bypass') === 1);
    expect(mapper.lastMessage?.message).toBe('key pagedown = 1');

    const stop = new AbortController();
    const learning = mapper.learn('tap', { signal: stop.signal }).catch(String);
    foot.press('f8');
    await until(() => mapper.lastMessage?.effect.includes('learning'));
    stop.abort();
    expect(JSON.stringify([mapper.lastMessage, await learning, logs])).not.toMatch(/f[78]/);
  });

  test("taps are timed by the kernel's stamps, however late they are read", async () => {
    const { plug, opened, store } = rig([{ ...BYPASS, to: 'tap' }]);
    const foot = plug('Foot');
    opened();
    const nowMs = Number(process.hrtime.bigint()) / 1e6;
    foot.write(
      ...[800, 0].flatMap((agoMs) => [1, 0].map((value) => inputEvent(1, 109, value, nowMs - agoMs))),
    );
    await until(() => store.get('tempo') !== 120);
    expect(store.get('tempo')).toBeCloseTo(75, 2);
  });

  test.each([
    ['Ctrl+B', ['leftctrl', 'b'], 'key b'],
    ['Shift alone', ['leftshift'], 'key leftshift'],
  ])('a footswitch that sends %s is learned by its last key', async (_, chord, from) => {
    const { plug, keys, mapper } = rig();
    const foot = plug('Foot');
    keys.pick('foot');
    const learned = mapper.learn('preset.next');
    foot.send('enter', 0, 900);
    for (const agoMs of [600, 300]) {
      for (const key of chord) foot.send(key, 1, agoMs);
      for (const key of chord) foot.send(key, 0, agoMs - 80);
    }
    expect(await learned).toMatchObject({ from, device: 'Foot' });
  });

  test('twins are told apart by their sockets, and two nodes in one socket are one device', async () => {
    const { plug, opened, store } = rig([
      { ...BYPASS, socket: '1-1' },
      { ...BYPASS, socket: '1-2', to: 'mute' },
    ]);
    const [, leftsSecond, right] = ['1-1', '1-1', '1-2'].map((socket) => plug('Foot', { socket }));
    opened();
    right.press('pagedown');
    await until(() => store.get('mute') === 1);
    expect(store.get('bypass')).toBe(0);
    leftsSecond.press('pagedown');
    await until(() => store.get('bypass') === 1);
    expect(store.get('mute')).toBe(1);
  });
});
