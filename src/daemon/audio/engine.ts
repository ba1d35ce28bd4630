import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Log } from '../../base/log.js';
import type { Known } from './device/choose.js';
import { Monitor, TICK_MS } from './monitor.js';
import { COUNTER, createShared, SIGNAL, TargetWriter } from './thread/shared.js';
import type { Request } from './device/stream.js';
import { keepHeapSmall } from './thread/v8.js';
import type { Report, WorkerData } from './thread/worker.js';

/** Ten seconds. Counting ticks rather than time means that a frozen process does not blame the Worker. */
const STUCK_TICKS = 40;

export interface EngineEvents {
  /** The Worker has opened the device, lost it, or looked for it in vain. */
  onChange(): void;
  /** The Worker has died or hangs in a driver. Nothing short of a new process will bring the sound back. */
  onStuck(cause: string): void;
}

/** The main thread's handle on the audio Worker, which warms up at once but opens nothing until `start`. */
export class Engine {
  readonly monitor: Monitor;
  readonly targets: TargetWriter;
  known: Known | undefined;
  private readonly shared = createShared();
  private readonly worker: Worker;
  private readonly ended: Promise<unknown>;
  private failure: Error | undefined;
  private timer: NodeJS.Timeout | undefined;
  private progress = 0;
  private idleTicks = 0;
  private lastChatter = '';

  constructor(
    private readonly request: Request,
    private readonly log: Log,
  ) {
    const { shared } = this;
    this.monitor = new Monitor(shared, log);
    this.targets = new TargetWriter(shared);
    this.known = request.known;
    shared.signals[SIGNAL.held] = 1;
    this.worker = new Worker(new URL('./thread/worker.js', import.meta.url), {
      workerData: { shared, request } satisfies WorkerData,
      // It keeps little, and the default young generation would be most of its memory.
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    this.ended = once(this.worker, 'exit').catch((error: Error) => (this.failure = error));
  }

  /** Whether the Worker is playing, or knowingly waiting for a device. */
  get isAlive(): boolean {
    return !this.failure && this.idleTicks < STUCK_TICKS;
  }

  start(events: EngineEvents): void {
    this.worker.on('message', (report: Report) => {
      if (report.kind === 'chatter') return this.logChatter(report.text);
      if (report.kind === 'running') {
        this.known = report.known;
        this.monitor.running(report.info, this.request.settings.input);
      } else {
        this.monitor.waiting(report.reason);
      }
      events.onChange();
    });
    this.worker.once('message', keepHeapSmall);
    this.timer = setInterval(() => this.tick(events), TICK_MS);
    this.signal(SIGNAL.held, 0);
  }

  /** Fades out and closes the device. If the Worker hangs in a driver, this never resolves. */
  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.signal(SIGNAL.stop, 1);
    this.signal(SIGNAL.held, 0);
    await this.ended;
  }

  private signal(index: number, value: number): void {
    Atomics.store(this.shared.signals, index, value);
    Atomics.notify(this.shared.signals, index);
  }

  private tick(events: EngineEvents): void {
    this.monitor.tick();
    const progress = this.shared.counters[COUNTER.frames] + this.shared.signals[SIGNAL.pulse];
    // Until its first pulse it is warming up, which takes as long as the host makes it.
    this.idleTicks = progress === this.progress && progress !== 0 ? this.idleTicks + 1 : 0;
    this.progress = progress;
    if (this.isAlive) return;
    clearInterval(this.timer);
    events.onStuck(this.failure ? `failed: ${this.failure.stack}` : 'hangs in the driver.');
  }

  private logChatter(text: string): void {
    if (text !== this.lastChatter) for (const line of text.split('\n')) if (line) this.log.debug(line);
    this.lastChatter = text;
  }
}
