import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `condition` gives something truthy, and returns that. The limit only ends a hung test. */
export async function until<T>(condition: () => T | Promise<T>, limitMs = 45_000): Promise<NonNullable<T>> {
  const deadline = Date.now() + limitMs;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`This never came true: ${condition}`);
    await sleep(20);
  }
}
