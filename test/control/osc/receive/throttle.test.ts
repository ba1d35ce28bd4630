import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Throttle } from '../../../../src/control/osc/receive/throttle.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp() {
  const throttle = new Throttle();
  const ran: string[] = [];
  const submit = (key: string, value: number, cost = 1) =>
    throttle.submit(key, 'other', cost, () => ran.push(`${key}=${value}`));
  return { throttle, ran, submit };
}

it('delays nothing at the stated rate', () => {
  const { ran, submit } = setUp();
  for (let ms = 1; ms <= 2000; ms++) {
    for (let count = 0; count < 10; count++) submit('a', count);
    expect(ran.length).toBe(ms * 10);
    vi.advanceTimersByTime(1);
  }
});

it("keeps each knob's final position in a flood, in the order they came", () => {
  const { throttle, ran, submit } = setUp();
  for (let value = 1; value <= 10_000; value++) for (const key of ['a', 'b']) submit(key, value);
  submit('a', -1);
  vi.advanceTimersByTime(10);
  expect(ran.slice(2000)).toEqual(['b=10000', 'a=-1']);
  expect(throttle.skipped).toBe(20_001 - 2002);
});

it('keeps only the newest 64 unknown addresses waiting', () => {
  const { ran, submit } = setUp();
  for (let index = 0; index < 1000; index++) submit(`k${index}`, 0, 50);
  vi.advanceTimersByTime(1000);
  expect(ran.slice(40)).toEqual(Array.from({ length: 64 }, (_, index) => `k${936 + index}=0`));
});
