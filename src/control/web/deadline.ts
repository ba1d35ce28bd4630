/** A command acts when the player meant it to, or not at all. A link that stalls delivers it whenever it likes. */

import { Failure, UsageError } from '../../base/errors.js';

/** Milliseconds since 1970. Unlike the host's clock, it does not jump when that is set. */
export function readClock(): number {
  return performance.timeOrigin + performance.now();
}

/** How long ago a moment on that clock was. */
export function ageOf(name: string, given: unknown): number {
  const timeMs = typeof given === 'number' ? given : typeof given === 'string' ? parseFloat(given) : NaN;
  if (Number.isFinite(timeMs)) return readClock() - timeMs;
  throw new UsageError(`${name} must be a time in milliseconds, as "clock" is on /api/live.`);
}

export function checkDeadline(deadline: unknown): void {
  if (deadline !== undefined && ageOf('The deadline', deadline) > 0) throw new Failure({ cause: 'late' });
}
