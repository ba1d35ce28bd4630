/** Levers on V8's collector. The flags hold for the whole process. */

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Collects the calling thread's heap now. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

/**
 * Under a steady stream of knob moves V8 lets some 45 MB of garbage gather on the main thread. The usual limits
 * can only be given to `node` itself, so this slows the heap's growth instead. Call it once the Worker is up:
 * starting one resets the first flag.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=20');
  // Only a collection sets the next limit.
  collectGarbage();
}
