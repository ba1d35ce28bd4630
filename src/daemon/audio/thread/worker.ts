/** The audio thread. It opens the device, plays until that is lost, and tries again, all without an event loop. */

import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Failure } from '../../../base/errors.js';
import { compileEngine, Processor, type Routing } from '../../../dsp/load.js';
import { READING } from '../../../dsp/parameters/readings.js';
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
import { collectGarbage } from './heap.js';
import { type Order, type ThreadReport, STOP } from './messages.js';
import { type Shared, SIGNAL } from './shared.js';

const RETRY_MS = 400;
/** A device that returns under PipeWire costs a run of pw-dump, so it is looked for more often. */
const PIPEWIRE_RETRY_MS = 150;

/** Ends a search for settings when there is something else to do. */
class Interruption extends Error {}

const shared = workerData as Shared;
const { signals } = shared;
const native = loadNative();
let order: Order = { turn: 0, request: { settings: {} } };
let lastSurvey = '';
let surveyedPorts = 0;

function report(message: ThreadReport): void {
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

function createProcessor(routing: Routing): Processor {
  const processor = new Processor(routing);
  shared.readings[READING.aloneInput] = 0;
  // The counts of clips go on from the last stream's.
  processor.readings.set(shared.readings);
  // So that no collection is under way when it starts to play.
  collectGarbage();
  return processor;
}

function playUntilLost(request: Request): void {
  const { client, choice, ...rest } = openStream(request, shared.counters, createProcessor, observer);
  const opening: Opening = rest;
  if (!opening.provisional) request.known = opening.known;
  if (opening.searched)
    request.remembered = [{ ...opening.pair, ...opening.tuning }, ...(request.remembered ?? [])];
  report({ kind: 'running', turn: order.turn, opening });
  report({ kind: 'chatter', text: native.takeChatter() });
  if (!native.play(client, shared)) throw new Failure(explainLoss(choice));
}

/** Call it before `closeStream`. PipeWire brings a card back node by node, and more may have come during the try. */
function pauseMs({ known }: Request): number {
  if (known?.output?.host !== 'PipeWire') return RETRY_MS;
  return native.serverPorts().length > surveyedPorts ? 0 : PIPEWIRE_RETRY_MS;
}

compileEngine();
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
