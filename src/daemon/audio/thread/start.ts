/** Starts the audio Worker. This imports little, so that it can come before the rest of the daemon is loaded. */

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { readEngine } from '../../../dsp/load.js';
import { loadNative } from '../../native.js';
import { preparePipeWire } from '../device/servers.js';
import { createShared, type Shared, SIGNAL } from './shared.js';

export interface AudioThread {
  worker: Worker;
  shared: Shared;
  /** Resolves when the Worker has ended, to the error that ended it, if one did. */
  ended: Promise<Error | undefined>;
}

/** The Worker compiles the engine, and then waits for an Engine. Until one takes it, it does not keep the process alive. */
export function startAudioThread(): AudioThread {
  // If the addon is missing or the engine cannot run, the error belongs on this thread.
  loadNative();
  readEngine();
  preparePipeWire();
  const shared = createShared();
  shared.signals[SIGNAL.held] = 1;
  const worker = new Worker(new URL('./worker.js', import.meta.url), {
    workerData: shared,
    // It keeps little, and the default young generation would be most of its memory.
    resourceLimits: { maxYoungGenerationSizeMb: 3 },
  });
  worker.unref();
  const ended = once(worker, 'exit').then(
    () => undefined,
    (error: Error) => error,
  );
  return { worker, shared, ended };
}
