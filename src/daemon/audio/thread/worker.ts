/** The audio thread. It opens the device, plays until that is lost, and tries again, all without an event loop. */

import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Failure } from '../../../base/errors.js';
import type { Routing } from '../../../dsp/processor.js';
import { loadNative } from '../../native.js';
import {
  closeStream,
  explainLoss,
  type Observer,
  type Opening,
  openStream,
  type Request,
} from '../device/stream.js';
import type { Survey } from '../device/survey.js';
import { type Order, type Report, STOP } from './messages.js';
import { Player } from './player.js';
import { type Shared, SIGNAL, TargetReader } from './shared.js';
import { collectGarbage, neverOptimise } from './v8.js';
import { warmUp } from './warm-up.js';

const RETRY_MS = 400;
/** A device that returns under PipeWire costs a run of pw-dump, so it is looked for more often. */
const PIPEWIRE_RETRY_MS = 150;

/** Ends a search for settings when there is something else to do. */
class Interruption extends Error {}

const shared = workerData as Shared;
const { signals } = shared;
const native = loadNative();
const reader = new TargetReader(shared);
let order: Order = { turn: 0, request: { settings: {} } };
let lastSurvey = '';
let surveyedPorts = 0;

function report(message: Report): void {
  parentPort?.postMessage(message);
}

/** The signal is cleared first, so that an order which comes in between is not missed. */
function takeOrders(): void {
  Atomics.compareExchange(signals, SIGNAL.stop, STOP.reopen, STOP.no);
  for (let mail; parentPort && (mail = receiveMessageOnPort(parentPort));) order = mail.message as Order;
}

const observer: Observer = {
  onRead: () => report({ kind: 'reading' }),
  onSurvey(survey: Survey) {
    Atomics.add(signals, SIGNAL.pulse, 1);
    const text = JSON.stringify(survey);
    if (text !== lastSurvey) report({ kind: 'survey', survey });
    lastSurvey = text;
    surveyedPorts = survey.server?.ports?.length ?? 0;
  },
  onRetry(reason) {
    Atomics.add(signals, SIGNAL.pulse, 1);
    if (Atomics.load(signals, SIGNAL.stop) !== STOP.no) throw new Interruption();
    if (reason) report({ kind: 'waiting', turn: order.turn, reason, searching: true });
  },
};

function createPlayer(routing: Routing): Player {
  const player = new Player(routing, shared, reader);
  // So that nothing is left to collect while playing.
  collectGarbage();
  return player;
}

/** The loop. Returns true if it was told to stop, and false if the device was lost. */
function play(player: Player): boolean {
  for (let frames = native.exchange(); frames > 0; frames = native.exchange()) {
    if (!player.play(frames)) return true;
  }
  return false;
}

function playUntilLost(request: Request): void {
  const { client, choice, ...rest } = openStream(request, shared.counters, createPlayer, observer);
  const opening: Opening = rest;
  if (!opening.provisional) request.known = opening.known;
  if (opening.searched)
    request.remembered = [{ ...opening.pair, ...opening.tuning }, ...(request.remembered ?? [])];
  report({ kind: 'running', turn: order.turn, opening });
  report({ kind: 'chatter', text: native.takeChatter() });
  client.reset();
  if (!play(client)) throw new Failure(explainLoss(choice));
}

/** Call it before `closeStream`. PipeWire brings a card back node by node, and more may have come during the try. */
function pauseMs({ known }: Request): number {
  if (known?.output?.host !== 'PipeWire') return RETRY_MS;
  return native.serverPorts().length > surveyedPorts ? 0 : PIPEWIRE_RETRY_MS;
}

neverOptimise(play);
warmUp();
Atomics.wait(signals, SIGNAL.held, 1);
while (Atomics.load(signals, SIGNAL.stop) !== STOP.end) {
  takeOrders();
  Atomics.add(signals, SIGNAL.pulse, 1);
  let waitMs: number;
  try {
    playUntilLost(order.request);
  } catch (error) {
    if (error instanceof Failure)
      report({ kind: 'waiting', turn: order.turn, reason: error.trouble, searching: false });
    else if (!(error instanceof Interruption)) throw error;
  } finally {
    waitMs = pauseMs(order.request);
    closeStream();
    report({ kind: 'chatter', text: native.takeChatter() });
  }
  Atomics.wait(signals, SIGNAL.stop, STOP.no, waitMs);
}
