import type { Worker } from 'node:worker_threads';
import type { Log } from '../../base/log.js';
import { plainly, type Trouble } from '../../base/trouble.js';
import { loadNative, type ServerPort } from '../native.js';
import { CardMemory } from './card-memory.js';
import { type Choice, type Known, tryChoosing } from './device/choose.js';
import type { Device } from './device/devices.js';
import { READ_LIMIT_MS } from './device/pipewire-graph.js';
import { recall } from './device/remembered.js';
import { isPipeWirePeriodSet } from './device/servers.js';
import type { Opening } from './device/stream.js';
import type { Survey } from './device/survey.js';
import { describeTuning, fixesBuffer, stepUp, USUAL } from './device/tuning.js';
import { Monitor, TICK_MS } from './monitor.js';
import { SeenCards } from './seen-cards.js';
import type { AudioSettings } from './settings.js';
import { Sink } from './sink.js';
import { type Order, type ThreadReport, STOP } from './thread/messages.js';
import { COUNTER, type Shared, SIGNAL, TargetWriter } from './thread/shared.js';
import type { AudioThread } from './thread/start.js';
import { keepHeapSmall } from './thread/heap.js';
import { XrunWatch } from './xrun-watch.js';

/** Ten seconds. Counting ticks rather than time means that a frozen process does not blame the Worker. */
const STUCK_TICKS = 40;
const HUNG: Trouble = { cause: 'hung', remedy: 'restart-server' };
const TICKS_A_SECOND = 1000 / TICK_MS;

export interface EngineOptions {
  outputOnly: boolean;
  known: Known | undefined;
  stateDir: string;
  /** The last process was replaced because its Worker hung. That is the likely state until this one reports. */
  wasStuck?: boolean;
}

export interface EngineEvents {
  /** The Worker has opened the device, lost it, or looked for it in vain. */
  onChange(): void;
  /** The Worker has died or hangs in a driver. Nothing short of a new process will bring the sound back. */
  onStuck(cause: string): void;
}

/** PipeWire 1.4 leaves it to each driver to mark its ports as physical, but gives them all the same kind of name. */
function socketsAmong(ports: ServerPort[]): string {
  return ports
    .flatMap(({ name, source, physical }) => (source && (physical || name.includes(':capture_')) ? name : []))
    .sort()
    .join();
}

/** The main thread's handle on the audio Worker, which opens nothing until `start`. */
export class Engine {
  readonly monitor: Monitor;
  readonly targets: TargetWriter;
  readonly memory: CardMemory;
  readonly seen = new SeenCards();
  readonly outputOnly: boolean;
  known: Known | undefined;
  /** The stream that plays, if one does. */
  opening: Opening | undefined;
  /** What the Worker saw when it last looked. */
  survey: Survey = { cards: [] };
  /** Added to the reason for waiting. */
  advice = '';
  private readonly shared: Shared;
  private readonly worker: Worker;
  private readonly ended: Promise<unknown>;
  private readonly sink: Sink | undefined;
  private settings: AudioSettings = {};
  private turn = 0;
  private answer: ((reason: Trouble | undefined) => void) | undefined;
  private xruns: XrunWatch | undefined;
  /** The settings that the log last named. */
  private announced = '';
  private failure: Error | undefined;
  private timer: NodeJS.Timeout | undefined;
  private ticks = 0;
  private progress = 0;
  private idleTicks = 0;
  private isReading = false;
  private lastChatter = '';

  constructor(
    { worker, shared, ended }: AudioThread,
    { outputOnly, known, stateDir, wasStuck }: EngineOptions,
    private readonly log: Log,
  ) {
    worker.ref();
    this.worker = worker;
    this.shared = shared;
    this.monitor = new Monitor(shared, log);
    if (wasStuck) this.monitor.waiting(HUNG);
    this.targets = new TargetWriter(shared);
    this.outputOnly = outputOnly;
    this.known = known;
    this.ended = ended.then((error) => (this.failure = error));
    this.memory = new CardMemory(stateDir, log);
    this.sink = outputOnly ? undefined : new Sink(log);
    this.sink?.keep();
  }

  /** Whether the Worker is playing, or knowingly waiting for a device. */
  get isAlive(): boolean {
    return !this.failure && this.idleTicks < STUCK_TICKS + (this.isReading ? READ_LIMIT_MS / TICK_MS : 0);
  }

  /**
   * Fades out, and opens these settings in place of the last. With `known`, it keeps to those devices.
   * Resolves to undefined once they play, or to the reason why they do not. The Worker goes on trying even then.
   */
  open(settings: AudioSettings, known: Known | undefined): Promise<Trouble | undefined> {
    this.settings = settings;
    this.known = known;
    this.xruns = undefined;
    const { outputOnly, memory, sink } = this;
    const request = {
      settings,
      known,
      outputOnly,
      remembered: memory.cards,
      seen: this.seen.ids,
      sink: !!sink?.isOffered,
    };
    this.worker.postMessage({ turn: ++this.turn, request } satisfies Order);
    Atomics.compareExchange(this.shared.signals, SIGNAL.stop, STOP.no, STOP.reopen);
    Atomics.notify(this.shared.signals, SIGNAL.stop);
    this.answer?.(plainly('Another choice came first.'));
    return new Promise((resolve) => (this.answer = resolve));
  }

  /** The devices that play, or else those that the Worker is trying. */
  choiceAmong(devices: Device[]): Choice | undefined {
    const { settings, opening, known, outputOnly, seen } = this;
    return tryChoosing(devices, settings, { known: opening?.known ?? known, outputOnly, seen: seen.ids });
  }

  /** Call `open` first. */
  start(events: EngineEvents): void {
    this.worker.on('message', (report: ThreadReport) => {
      if (this.isReading) this.idleTicks = 0;
      this.isReading = report.kind === 'reading';
      if (report.kind === 'reading') return;
      if (report.kind === 'chatter') return this.logChatter(report.text);
      if (report.kind === 'survey') return this.noteSurvey(report.survey);
      if (report.turn !== this.turn) return;
      if (report.kind === 'running') this.running(report.opening);
      else this.waiting(report.reason, report.searching);
      events.onChange();
    });
    this.worker.once('message', keepHeapSmall);
    this.timer = setInterval(() => this.tick(events), TICK_MS);
    this.signal(SIGNAL.held, 0);
  }

  /** Fades out and closes the device. If the Worker hangs in a driver, this never resolves. */
  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.answer?.(plainly('sallen is stopping.'));
    this.signal(SIGNAL.stop, STOP.end);
    this.signal(SIGNAL.held, 0);
    await Promise.all([this.ended, this.memory.close()]);
    this.sink?.close();
  }

  private signal(index: number, value: number): void {
    Atomics.store(this.shared.signals, index, value);
    Atomics.notify(this.shared.signals, index);
  }

  private noteSurvey(survey: Survey): void {
    this.survey = { ...survey, probed: survey.probed ?? this.survey.probed };
    this.sink?.noteGraph(survey.server?.nodes ?? []);
    this.sink?.keep();
  }

  private running(opening: Opening): void {
    const { info, pair, tuning, searched, provisional } = opening;
    const isAlsa = info.host === 'ALSA';
    this.opening = opening;
    if (!provisional) this.known = opening.known;
    for (const reason of opening.passedOver) this.log.warn(`Passed over an output. ${reason}`);
    const isFixed = fixesBuffer(this.settings) || (!isAlsa && isPipeWirePeriodSet());
    const settled = describeTuning(tuning, isAlsa);
    if (searched) {
      // A buffer that the user fixed is not sallen's to remember.
      const { frames, periods } = isFixed ? (recall(this.memory.cards, pair) ?? USUAL) : tuning;
      if (!isFixed || tuning.plug) this.memory.remember({ ...pair, frames, periods, plug: tuning.plug });
      this.log.info(`"${info.outputDevice}" did not play with the first settings. Settled on ${settled}.`);
    } else if (!isFixed && ![this.announced, describeTuning(USUAL, isAlsa)].includes(settled)) {
      this.log.info(
        `Using ${settled}, as remembered for "${pair.output}". "sallen audio --reset" forgets that.`,
      );
    }
    this.announced = settled;
    this.monitor.running(info, this.settings.input);
    if (provisional) this.log.info('An interface will be taken as soon as one is plugged in.');
    this.xruns =
      isFixed || info.host === 'JACK' ? undefined : new XrunWatch(this.shared.counters[COUNTER.xruns]);
    this.answer?.(undefined);
  }

  private waiting(reason: Trouble, searching: boolean): void {
    this.opening = this.xruns = undefined;
    this.monitor.waiting(reason, this.known ? '' : this.advice);
    if (!searching) this.answer?.(reason);
  }

  private tick(events: EngineEvents): void {
    this.monitor.tick();
    this.sink?.keep();
    if (++this.ticks % TICKS_A_SECOND === 0 && this.opening) this.review(this.opening);
    const progress = this.shared.counters[COUNTER.frames] + this.shared.signals[SIGNAL.pulse];
    // Until its first pulse it is warming up, which takes as long as the host makes it.
    this.idleTicks = progress === this.progress && progress !== 0 ? this.idleTicks + 1 : 0;
    this.progress = progress;
    if (this.idleTicks === STUCK_TICKS / 2 && !this.opening && !this.isReading) this.monitor.waiting(HUNG);
    if (this.isAlive) return;
    clearInterval(this.timer);
    events.onStuck(this.failure ? `failed: ${this.failure.stack}` : 'hangs in the driver.');
  }

  /** Whether an interface may have come since the Worker looked, or the rest of a card that came back in parts. */
  private hasMoreToTake({ provisional, awaited }: Opening): boolean {
    if (!provisional && awaited.length === 0) return false;
    const ports = loadNative().serverPorts();
    if (provisional) return socketsAmong(ports) !== socketsAmong(this.survey.server?.ports ?? []);
    return ports.some(({ name }) => awaited.includes(name));
  }

  /** Once a second: opens anew if there is more to take, or if xruns last. */
  private review(opening: Opening): void {
    const { info, pair, tuning } = opening;
    if (this.hasMoreToTake(opening)) {
      this.opening = undefined;
      void this.open(this.settings, this.known);
      return;
    }
    if (!this.xruns?.note(this.shared.counters[COUNTER.xruns])) return;
    this.xruns = undefined;
    const isAlsa = info.host === 'ALSA';
    const longer = stepUp({ ...tuning, frames: Math.max(tuning.frames, info.frames) }, isAlsa);
    if (!longer) return;
    this.announced = describeTuning(longer, isAlsa);
    this.log.warn(`The xruns go on. Stepping up to ${this.announced}.`);
    this.memory.remember({ ...pair, ...longer });
    void this.open(this.settings, this.known);
  }

  private logChatter(text: string): void {
    if (text !== this.lastChatter) for (const line of text.split('\n')) if (line) this.log.debug(line);
    this.lastChatter = text;
  }
}
