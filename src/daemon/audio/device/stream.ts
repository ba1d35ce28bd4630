/** Finds the devices and settings that work, on the thread that will then exchange the periods. It blocks. */

import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../../../base/errors.js';
import { explain, type Trouble } from '../../../base/trouble.js';
import type { StreamInfo } from '../../../control/pedal/audio-status.js';
import type { Routing } from '../../../dsp/load.js';
import { loadNative } from '../../native.js';
import { type AudioSettings, DEFAULTS } from '../settings.js';
import { COUNTER } from '../thread/shared.js';
import { explainFault, type Opened, route, tryOpening } from './attempt.js';
import { listCards } from './cards.js';
import { type Choice, chooseDevices, identify, type Known, namesNoDevice } from './choose.js';
import type { Device } from './devices.js';
import { SINK_NAME } from './pipewire-devices.js';
import { devicesOf, scan, type Survey } from './survey.js';
import { type DevicePair, pairOf, recall, type Remembered } from './remembered.js';
import {
  type Attempt,
  type OpenFault,
  firstTuning,
  longestPeriod,
  nextAttempt,
  type Tuning,
} from './tuning.js';

/** More than any order of faults can lead to, unless a driver grants a longer period each time. */
const MOST_ATTEMPTS = 24;
const SINK_LOOKS = 20;
const SINK_LOOK_MS = 50;

export interface Request {
  settings: AudioSettings;
  outputOnly?: boolean;
  /** The devices that have played before, if any have. */
  known?: Known | undefined;
  remembered?: Remembered[];
  /** The ids of the cards that have been chosen on this host. */
  seen?: string[];
  /** Under PipeWire, this process makes a sink. */
  sink?: boolean;
}

export interface Observer {
  onRead?: () => void;
  onSurvey?(survey: Survey): void;
  /** Before each further try. `reason` is given once the search has become slow. It may throw to end the search. */
  onRetry?(reason: Trouble | undefined): void;
}

interface Buffers {
  input: Float32Array;
  output: Float32Array;
}

/** What is known of a stream that has opened. Plain data, which crosses between threads. */
export interface Opening {
  info: StreamInfo;
  known: Known;
  pair: DevicePair;
  tuning: Tuning;
  /** The first settings did not work, and `tuning` was found by trying. */
  searched: boolean;
  /** Why an output was passed over. */
  passedOver: string[];
  provisional: boolean;
  /** Ports that these devices had when they last played, and that the server has not brought back yet. */
  awaited: string[];
}

export interface OpenStream<Client> extends Opening {
  client: Client;
  choice: Choice;
}

interface Found {
  survey: Survey;
  devices: Device[];
  choice: Choice;
}

/** ALSA's probe is slow and can take a card from under a sound server, so it runs only if a card may be opened. */
function look(request: Request, wanted: AudioSettings, observer: Observer): Found {
  const { settings, known } = request;
  const within = (withAlsa: boolean): Found => {
    const survey = scan(withAlsa, wanted, observer.onRead);
    observer.onSurvey?.(survey);
    const devices = devicesOf(survey);
    return { survey, devices, choice: chooseDevices(devices, settings, request) };
  };
  if (known?.output) return within(known.output.host === 'ALSA');
  try {
    const found = within(false);
    if (found.choice.output.host !== 'ALSA') return found;
  } catch (error) {
    // Only the probe knows ALSA's plug-ins.
    if (namesNoDevice(settings)) throw error;
  }
  return within(true);
}

function sinkPorts({ devices }: Found): string[] | undefined {
  return devices.find(({ kind }) => kind === 'sink')?.ports?.input;
}

export function findDevices(request: Request, observer: Observer = {}): Found {
  const { settings } = request;
  let found = look(request, settings, observer);
  if (found.choice.output.host !== 'PipeWire') return found;
  // The main thread makes the sink when it sees the server, which may be a moment after this one has.
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (let looks = 0; request.sink && sinkPorts(found)?.length === 0 && looks < SINK_LOOKS; looks++) {
    Atomics.wait(pause, 0, 0, SINK_LOOK_MS);
    if (!isDeepStrictEqual(loadNative().serverPorts(), found.survey.server?.ports))
      found = look(request, settings, observer);
  }
  // PipeWire takes the period when a client joins, which is before the card is known.
  const { frames } = firstTuning(settings, recall(request.remembered, pairOf(found.choice)));
  return frames === (settings.frames ?? DEFAULTS.frames)
    ? found
    : look(request, { ...settings, frames }, observer);
}

function missingPorts(known: Known | undefined, { server }: Survey): string[] {
  const before = [known?.input, known?.output].flatMap((identity) => identity?.ports ?? []);
  return before.filter((port) => !server?.ports?.some(({ name }) => name === port));
}

function ratesFor({ input, output }: Choice, { rate }: AudioSettings): number[] {
  if (output.host !== 'ALSA') return [output.rate];
  return rate === undefined
    ? [...new Set([DEFAULTS.rate, output.rate, input?.rate ?? output.rate, 44_100])]
    : [rate];
}

type OpenResult =
  { opened: Opened; attempt: Attempt; searched: boolean } | { fault: OpenFault; reason: Trouble };

/** Tries one input and one output until they play. The first fault is the one to tell of. */
function settle(
  choice: Choice,
  request: Request,
  open: (attempt: Attempt) => Opened | OpenFault,
  observer: Observer,
): OpenResult {
  const { settings } = request;
  const rates = ratesFor(choice, settings);
  const first = { ...firstTuning(settings, recall(request.remembered, pairOf(choice))), rate: rates[0] };
  let failure: { fault: OpenFault; reason: Trouble } | undefined;
  let doubted: Attempt | undefined;
  let attempt: Attempt | undefined = first;
  for (let count = 0; attempt && count < MOST_ATTEMPTS; count++) {
    let result = open(attempt);
    if (!('kind' in result) && doubted) {
      // The card may only have been slow to wake, and must not be left with other settings for that.
      loadNative().close();
      result = open(doubted);
      if ('kind' in result) result = open(attempt);
      else attempt = doubted;
    }
    if (!('kind' in result)) {
      return {
        opened: result,
        attempt,
        searched: !isDeepStrictEqual({ ...attempt, rate: first.rate }, first),
      };
    }
    if (result.kind === 'silent' || result.kind === 'other') doubted ??= attempt;
    const next: Attempt | undefined =
      choice.output.host === 'ALSA' ? nextAttempt(attempt, result, { settings, first, rates }) : undefined;
    const isRoutine = next !== undefined && (result.kind === 'period' || result.kind === 'rate');
    if (!isRoutine) failure ??= { fault: result, reason: explainFault(result, choice, attempt) };
    if (next) observer.onRetry?.(result.kind === 'silent' ? failure?.reason : undefined);
    attempt = next;
  }
  const endless: OpenFault = { kind: 'other', message: 'it grants no period that it is asked for' };
  return failure ?? { fault: endless, reason: explainFault(endless, choice, first) };
}

function infoOf(
  { input, output }: Choice,
  routing: Routing,
  opened: Opened,
  serverFrames: number,
): StreamInfo {
  const { granted, latencyFrames, realtime } = opened;
  return {
    host: output.host,
    inputDevice: input?.name ?? 'built-in oscillator',
    outputDevice: output.name,
    inputChannels: Math.max(1, routing.inputChannels),
    outputChannels: routing.outputChannels,
    input: routing.input ?? null,
    rate: routing.rate,
    frames: granted ? longestPeriod(granted) : serverFrames,
    periods: granted ? Math.round(granted.bufferFrames / granted.outputFrames) : null,
    latencyMs: (1000 * latencyFrames) / routing.rate,
    realtime,
  };
}

/**
 * Returns with the stream playing silence until the first `exchange`, at real-time priority if that is permitted.
 * `createClient` makes whatever owns the buffers, of CAPACITY_FRAMES each. Call `closeStream` afterwards, even if
 * this throws.
 */
export function openStream<Client extends Buffers>(
  request: Request,
  counters: Int32Array,
  createClient: (routing: Routing) => Client,
  observer: Observer = {},
): OpenStream<Client> {
  const { settings } = request;
  const found = findDevices(request, observer);
  const { input, output: best, spares, provisional = false } = found.choice;
  const sink = sinkPorts(found) ?? [];
  if (input?.kind === 'sink' && sink.length === 0) throw new Failure({ cause: 'no-sink' });

  const passedOver: Trouble[] = [];
  for (const output of best.host === 'ALSA' ? [best, ...spares] : [best]) {
    const choice = { input, output, spares: [] };
    let made: { routing: Routing; client: Client } | undefined;
    const open = (attempt: Attempt): Opened | OpenFault => {
      const routing = route(choice, attempt.rate, settings);
      if (made?.routing.rate !== routing.rate) made = { routing, client: createClient(routing) };
      const wiring = { choice, routing, sink, server: found.survey.server?.index ?? 0 };
      const memory = { input: made.client.input, output: made.client.output, counters };
      return tryOpening(wiring, attempt, memory, settings.frames === undefined);
    };
    const onRetry = (reason: Trouble | undefined): void =>
      observer.onRetry?.(reason && (passedOver.at(0) ?? reason));
    const outcome = settle(choice, request, open, { onRetry });
    if ('opened' in outcome && made) {
      const { frames, periods, plug } = outcome.attempt;
      const awaited = found.choice.swapped ? [] : missingPorts(request.known, found.survey);
      const known = {
        input: input && identify(input, found.devices),
        output: identify(output, found.devices),
      };
      return {
        ...{ client: made.client, choice, provisional, searched: outcome.searched },
        passedOver: passedOver.map(explain),
        info: infoOf(choice, made.routing, outcome.opened, counters[COUNTER.periodFrames]),
        known: (awaited.length > 0 && request.known) || known,
        awaited,
        pair: pairOf(choice),
        tuning: { frames, periods, plug },
      };
    }
    if ('opened' in outcome) break;
    passedOver.push(outcome.reason);
    // A card that delivers nothing to itself will deliver nothing to another.
    if (outcome.fault.kind === 'silent' && output.id === input?.id) break;
  }
  throw new Failure(passedOver[0]);
}

/** Says which side has stopped. Call it before `closeStream`. */
export function explainLoss({ input, output }: Choice): Trouble {
  const port = loadNative().lostPort();
  const isGone = ({ card }: Device): boolean =>
    !!card && !listCards().some(({ place }) => place === card.place);
  const sides = input ? [output, input] : [output];
  const lost = sides.find((side) =>
    port
      ? Object.values(side.ports ?? {})
          .flat()
          .includes(port)
      : isGone(side),
  );
  if (lost || port) return { cause: 'stopped', name: lost?.name ?? SINK_NAME };
  if (output.host !== 'ALSA') return { cause: 'server-stopped', name: output.name, host: output.host };
  return input && input.id !== output.id
    ? { cause: 'stopped', name: input.name, other: output.name }
    : { cause: 'stopped', name: output.name };
}

export function closeStream(): void {
  const native = loadNative();
  native.close();
  native.release();
}
