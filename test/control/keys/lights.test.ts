import { expect, onTestFinished, test, vi } from 'vitest';
import { Lights, Metronome } from '../../../src/control/keys/lights.js';
import { ledSchema } from '../../../src/control/keys/settings.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { fakeInputs } from '../../support/keys.js';
import { until } from '../../support/until.js';

function rig() {
  const { root, addLed } = fakeInputs();
  const store = new ParameterStore();
  const logs: string[] = [];
  const keep = (line: string) => void logs.push(line);
  const lights = new Lights(store, { debug: keep, info: keep, warn: keep, error: keep }, root);
  onTestFinished(() => lights.close());
  return { addLed, store, lights, logs };
}

test('an LED is lit while the filter is in, and gets its trigger back at the end', async () => {
  const { addLed, store, lights } = rig();
  const read = addLed('ACT', 'none timer [mmc0]');
  lights.configure({ bypass: 'act' });
  await until(() => read() === '255');
  expect(read('trigger')).toBe('none');
  store.set({ bypass: 1 }, 'test');
  await until(() => read() === '0');
  await lights.close();
  expect(read('trigger')).toBe('mmc0');
});

test('a missing LED is one warning, and lights once it comes', async () => {
  const { addLed, lights, logs } = rig();
  lights.configure({ bypass: 'pedal' });
  await until(() => lights.problems.length > 0);
  const read = addLed('pedal');
  lights.refresh();
  await until(() => read() === '255' && lights.problems.length === 0);
  expect(logs).toEqual(['There is no LED "pedal". `sallen devices` lists them.']);
});

test('a part of two names lights neither', async () => {
  const { addLed, lights } = rig();
  const reads = ['input3::capslock', 'input4::capslock'].map((name) => addLed(name));
  lights.configure({ bypass: 'capslock' });
  expect((await until(() => lights.problems[0])).detail).toContain('input3::capslock, input4::capslock');
  expect(reads.map((read) => read())).toEqual(['0', '0']);
});

test('an LED may be given by its folder, but by no other path', () => {
  expect(ledSchema.parse({ tempo: '/sys/class/leds/ACT/' })).toEqual({ tempo: 'ACT' });
  expect(ledSchema.safeParse({ tempo: '../../power' }).success).toBe(false);
});

test('the flash comes on each beat, follows the tempo, and falls in with a tap', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const store = new ParameterStore();
  const startMs = performance.now();
  const flashes: number[] = [];
  let wasFlashing = false;
  const metronome = new Metronome(store, () => {
    if (metronome.isFlashing && !wasFlashing) flashes.push(performance.now() - startMs);
    wasFlashing = metronome.isFlashing;
  });
  vi.advanceTimersByTime(1250);
  store.set({ tempo: 60 }, 'test');
  vi.advanceTimersByTime(2000);
  store.markBeat(0);
  vi.advanceTimersByTime(1100);
  metronome.stop();
  vi.advanceTimersByTime(5000);
  expect(flashes.slice(1).map((ms) => Math.floor(ms / 10) * 10)).toEqual([500, 1000, 1750, 2750, 3250, 4250]);
});
