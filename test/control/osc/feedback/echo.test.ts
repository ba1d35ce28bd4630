import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { EchoGuard } from '../../../../src/control/osc/feedback/echo.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function told(values: number[], ownDoing = false, guard = new EchoGuard()): EchoGuard {
  for (const value of values) guard.noteSent('/a', [value], ownDoing);
  return guard;
}

function verdicts(guard: EchoGuard, values: number[]): boolean[] {
  return values.map((value) => guard.isEcho('/a', [value]));
}

it('obeys a script that once sends what it was told', () => {
  expect(verdicts(told([0]), [1, 0, 1, 0])).toEqual([false, false, false, false]);
});

it('stops a control that keeps returning its values, also rounded, but not its own moves', () => {
  const guard = told([0.1, 0.123456789, 0.3]);
  expect(verdicts(guard, [0.1, 0.123457, 0.9, 0.3])).toEqual([false, true, false, true]);
});

it('trusts a control again once a value has not come back', () => {
  const guard = told([0.1, 0.2]);
  guard.isEcho('/a', [0.1]);
  vi.advanceTimersByTime(2000);
  expect(verdicts(told([0.3], false, guard), [0.2, 0.3])).toEqual([false, false]);
});

it('obeys a script that repeats its own moves on another address', () => {
  const moves = [0, 1, 0, 1, 0];
  expect(verdicts(told(moves, true), moves)).not.toContain(true);
});

it("stops the return of a client's own moves once it is known to return everything", () => {
  const guard = told([1, 2, 3, 4]);
  verdicts(guard, [1, 2, 3, 4]);
  expect(verdicts(told([0.5], true, guard), [0.6, 0.5])).toEqual([false, true]);
});
