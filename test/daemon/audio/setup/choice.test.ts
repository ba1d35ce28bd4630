import { expect, test } from 'vitest';
import { UsageError } from '../../../../src/base/errors.js';
import { amend, readChoice, settingsOf, statusOf } from '../../../../src/daemon/audio/setup/choice.js';

test('a flag wins over the panel, and the panel over the file', () => {
  const layers = { flags: { frames: 64 }, file: { frames: 512, input: 1, rate: 44_100 } };
  const panel = { frames: 256, input: 2 };
  expect(settingsOf(layers, panel)).toEqual({ frames: 64, input: 2, rate: 44_100 });
  expect(
    (['frames', 'input', 'rate', 'periods'] as const).map((name) => statusOf(name, layers, panel)),
  ).toEqual([
    { value: 64, source: 'flag', chosen: 256, note: expect.stringContaining('--frames 64, which wins') },
    { value: 2, source: 'panel', chosen: 2, note: null },
    { value: 44_100, source: 'file', chosen: null, note: expect.stringContaining('file sets rate to 44100') },
    { value: null, source: 'automatic', chosen: null, note: null },
  ]);
});

test('a device replaces both sides of what ranks below it, and "auto" sets the file aside', () => {
  const file = { inputDevice: 'cable', outputDevice: 'headphones' };
  expect(settingsOf({ flags: {}, file }, { device: 'M2' })).toEqual({ device: 'M2' });
  expect(settingsOf({ flags: {}, file }, { device: 'auto' })).toEqual({});
  const layers = { flags: { device: 'M4' }, file };
  expect(settingsOf(layers, { outputDevice: 'M2' })).toEqual({ device: 'M4' });
  expect(statusOf('outputDevice', layers, { outputDevice: 'M2' }).note).toContain('--device M4');
  expect(statusOf('device', { flags: { inputDevice: 'cable' }, file }, { device: 'M2' }).note).toContain(
    '--input-device cable',
  );
});

test("another device drops the last one's input, and null drops a field", () => {
  const before = { device: 'M4', outputDevice: 'hda', input: 4, frames: 64 };
  expect(amend(before, readChoice({ device: 'M2' }))).toEqual({ device: 'M2', frames: 64 });
  expect(amend(before, readChoice({ frames: null, input: 'Stereo' }))).toEqual({
    device: 'M4',
    outputDevice: 'hda',
    input: 'stereo',
  });
});

test.each([
  [{ frames: 3 }],
  [{ frames: true }],
  [{ input: 0 }],
  [{ device: '' }],
  [{ device: 'x'.repeat(201) }],
  [{ devise: 'M2' }],
  [{ rate: {} }],
  [[]],
  ['M2'],
])('%j is refused', (fields) => expect(() => readChoice(fields)).toThrow(UsageError));
