import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Saver } from '../../../src/daemon/state/saver.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A disk that takes half a second for each write, as an SD card may. */
function setUp() {
  const disk = { text: 'start', writes: 0, full: false, unsaved: null };
  const log = { debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() };
  let live = 'start';
  const write = async (text: string) => {
    await new Promise((resolve) => setTimeout(resolve, 500));
    if (disk.full) throw Object.assign(new Error(), { code: 'ENOSPC' });
    disk.text = text;
    disk.writes++;
  };
  const saver = new Saver({ dir: '/state', disk, log, snapshot: () => live, write }, live);
  const change = (text: string) => {
    live = text;
    saver.changed();
  };
  return { disk, log, saver, change };
}

it('is never more than 2 s behind a knob that keeps moving, with under one write a second', async () => {
  const { disk, change } = setUp();
  for (let ms = 0; ms < 60_000; ms += 20) {
    change(String(ms));
    if (ms >= 2000) expect(ms - Number(disk.text)).toBeLessThan(2000);
    await vi.advanceTimersByTimeAsync(20);
  }
  expect(disk.writes).toBeLessThan(60);
});

it('writes nothing when a knob comes back to where it was', async () => {
  const { disk, change } = setUp();
  change('away');
  change('start');
  await vi.advanceTimersByTimeAsync(10_000);
  expect(disk.writes).toBe(0);
});

it('warns once of a full disk, and saves by itself when there is room again', async () => {
  const { disk, log, change } = setUp();
  disk.full = true;
  change('moved');
  await vi.advanceTimersByTimeAsync(60_000);
  expect(log.warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('/state: the disk is full'));
  expect(disk.unsaved).toMatchObject({ cause: 'full' });
  disk.full = false;
  await vi.advanceTimersByTimeAsync(2000);
  expect([disk.text, disk.unsaved]).toEqual(['moved', null]);
  expect(log.info).toHaveBeenCalledOnce();
});

it('saves on closing a change that came during a write', async () => {
  const { disk, saver, change } = setUp();
  change('first');
  await vi.advanceTimersByTimeAsync(1500);
  change('last');
  const closed = saver.close().then(() => disk.text);
  await vi.advanceTimersByTimeAsync(1000);
  expect(await closed).toBe('last');
});
