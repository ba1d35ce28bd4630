/** The pedal's clock as this page knows it. By it the pedal tells a command that is late, and times a tap. */

/** A command for the sound that takes longer than this to arrive is dropped. */
export const LATE_MS = 1000;
/** By then the answer to one that came in time is back too. */
export const ANSWER_MS = 2 * LATE_MS;
/** More than two crystals drift apart. */
const DRIFT = 2e-4;

let known: { offsetMs: number; atMs: number } | undefined;

/** A report is never early, so the one that took the least time is the best. `isFirst` forgets the earlier ones. */
export function setClock(clockMs: number, isFirst: boolean): void {
  const atMs = performance.now();
  const earlierMs = known && !isFirst ? known.offsetMs - DRIFT * (atMs - known.atMs) : -Infinity;
  known = { offsetMs: Math.max(clockMs - atMs, earlierMs), atMs };
}

/** For a time on the clock of `performance.now()` and of events. Undefined until the pedal has been heard. */
export function onPedal(timeMs: number): number | undefined {
  return known && timeMs + known.offsetMs;
}
