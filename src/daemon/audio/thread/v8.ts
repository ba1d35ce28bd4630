/** Levers on V8's compiler and collector. None is a stable interface, and flags hold for the whole process. */

import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';

export function intrinsic(name: string, parameter = 'argument'): (argument?: unknown) => void {
  setFlagsFromString('--allow-natives-syntax');
  return runInThisContext(`(${parameter}) => { %${name}(${parameter}); }`) as (argument?: unknown) => void;
}

/** Collects the calling thread's heap now. */
export function collectGarbage(): void {
  intrinsic('CollectGarbage')(null);
}

/** Keeps V8 from compiling a loop while it runs, on the audio thread. */
export function neverOptimise(loop: (...args: never[]) => unknown): void {
  intrinsic('NeverOptimizeFunction')(loop);
  // The baseline compiler cannot be turned off for one function alone.
  setFlagsFromString('--no-sparkplug');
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
