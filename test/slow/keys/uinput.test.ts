// One boot of the kernel's input layer serves every test here: scenes.js plays the built daemon on it.
import { beforeAll, expect, test } from 'vitest';
import { runInAlsaVm } from '../../support/alsa-vm.js';

let scenes;

beforeAll(async () => {
  const output = await runInAlsaVm('node test/slow/keys/scenes.js', { modules: ['evdev', 'uinput'] });
  const lines = [...output.matchAll(/^scene (\w+) (.*)/gm)];
  scenes = Object.fromEntries(lines.map(([, name, seen]) => [name, JSON.parse(seen)]));
});

test('a mapping that names no device opens none, and a hint says to pick one', () => {
  expect(scenes.untouched.devices).toEqual([]);
  expect(scenes.untouched.hints).toContainEqual(expect.stringContaining('sallen keys pick'));
});

test('picking opens that device alone', () => {
  expect(scenes.picked.devices).toEqual(['Page Turner']);
  expect(scenes.picked.view.devices.slice(-2)).toEqual([
    { name: 'Desk Keyboard', connected: true, chosen: null, open: false, looksLikeKeyboard: true },
    { name: 'Page Turner', connected: true, chosen: 'picked', open: true, looksLikeKeyboard: true },
  ]);
});

test('learn takes the footswitch, and not the keyboard that was typed on first', () => {
  expect(scenes.learned).toMatchObject({ from: 'key pagedown', device: 'Page Turner', to: 'bypass' });
});

test('a key that repeats while it is held toggles once', () => {
  expect(scenes.repeat).toBe(1);
});

test('a long press does its own job, and a key with no mapping leaves no trace', () => {
  expect(scenes.longPress).toMatchObject({ preset: null, lastMessage: { message: 'key pageup = 1' } });
  expect(scenes.led.log).not.toMatch(/key [aq]\b|Desk Keyboard/);
});

test('a footswitch works again each time that it is plugged in, and nothing is left open', () => {
  expect(scenes.replugs.states).toEqual([0, 1, 0]);
  expect(scenes.replugs.after).toEqual(scenes.replugs.before);
});

test('grab keeps its keys from the console until the device is dropped, with what was learned', () => {
  expect(scenes.grab).toEqual({ grabbed: '0', mappings: [] });
});

test('an LED shows bypass and the tempo, and goes back to the kernel at the end', () => {
  expect(scenes.led).toMatchObject({ triggers: ['kbd-capslock', 'none', 'kbd-capslock'], exit: 0 });
});
