/** The audio thread. It opens the device, plays until that is lost, and tries again, all without an event loop. */

import { parentPort, workerData } from 'node:worker_threads';
import type { StreamInfo } from '../../../control/pedal/audio-status.js';
import { Failure } from '../../../base/errors.js';
import { loadNative } from '../../native.js';
import type { Known } from '../device/choose.js';
import { Player } from './player.js';
import { type Shared, SIGNAL, TargetReader } from './shared.js';
import { closeStream, openStream, type Request } from '../device/stream.js';
import { collectGarbage, neverOptimise } from './v8.js';
import { warmUp } from './warm-up.js';

export interface WorkerData {
  shared: Shared;
  request: Request;
}

export type Report =
  | { kind: 'running'; info: StreamInfo; known: Known }
  | { kind: 'waiting'; reason: string }
  | { kind: 'chatter'; text: string };

const RETRY_MS = 400;

const { shared, request } = workerData as WorkerData;
const { signals } = shared;
const native = loadNative();
const reader = new TargetReader(shared);

function report(message: Report): void {
  parentPort?.postMessage(message);
}

/** The loop. Returns true if it was told to stop, and false if the device was lost. */
function play(player: Player): boolean {
  for (let frames = native.exchange(); frames > 0; frames = native.exchange()) {
    if (!player.play(frames)) return true;
  }
  return false;
}

function playUntilLost(): void {
  const { client, info, known } = openStream(request, shared.counters, (routing) => {
    const player = new Player(routing, shared, reader);
    // So that nothing is left to collect while playing.
    collectGarbage();
    return player;
  });
  request.known = known;
  report({ kind: 'running', info, known });
  report({ kind: 'chatter', text: native.takeChatter() });
  client.reset();
  if (!play(client)) throw new Failure(`"${info.outputDevice}" has stopped.`);
}

neverOptimise(play);
warmUp();
Atomics.wait(signals, SIGNAL.held, 1);
while (Atomics.load(signals, SIGNAL.stop) === 0) {
  Atomics.add(signals, SIGNAL.pulse, 1);
  try {
    playUntilLost();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    report({ kind: 'waiting', reason: error.message });
  } finally {
    closeStream();
    report({ kind: 'chatter', text: native.takeChatter() });
  }
  Atomics.wait(signals, SIGNAL.stop, 0, RETRY_MS);
}
