import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Schedule, secondsUntil } from '../../../../src/control/osc/receive/schedule.js';

const NOW = Date.UTC(2030, 0, 1);
const NOW_TAG = (NOW - Date.UTC(1900, 0, 1)) / 1000;

beforeEach(() => void vi.useFakeTimers({ now: NOW }));
afterEach(() => void vi.useRealTimers());

function queue(...entries: [name: string, seconds: number][]): string[] {
  const schedule = new Schedule();
  const ran: string[] = [];
  for (const [name, seconds] of entries) schedule.add(NOW_TAG + seconds, 'phone', () => ran.push(name));
  return ran;
}

it('runs each message at its time, and equal times in order of arrival', () => {
  const ran = queue(['c', 2], ['a', 0.5], ['b', 0.5]);
  vi.advanceTimersByTime(499);
  expect(ran).toEqual([]);
  vi.advanceTimersByTime(1);
  expect(ran).toEqual(['a', 'b']);
  vi.advanceTimersByTime(1500);
  expect(ran).toEqual(['a', 'b', 'c']);
});

it('keeps to the wait when the date leaps back', () => {
  const ran = queue(['a', 1]);
  vi.setSystemTime(NOW - 86_400_000);
  vi.advanceTimersByTime(1000);
  expect(ran).toEqual(['a']);
});

it('refuses what is past the horizon or the size of the queue, until there is room', () => {
  const schedule = new Schedule();
  expect(() => schedule.check([NOW_TAG + 61])).toThrow(/over 60 s ahead/);
  for (let count = 0; count < 1024; count++) schedule.add(NOW_TAG + 1, 'phone', () => undefined);
  expect(() => schedule.check([NOW_TAG + 60])).toThrow(/no more than 1024/);
  vi.advanceTimersByTime(1000);
  expect(() => schedule.check([NOW_TAG + 60])).not.toThrow();
});

it('reads time tags after they start again from 0 in 2036', () => {
  vi.setSystemTime(Date.UTC(2036, 1, 7, 6, 28, 16) + 100_000);
  expect(secondsUntil(103)).toBe(3);
});
