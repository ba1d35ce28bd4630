import { messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { explain, type Trouble } from '../../base/trouble.js';
import { deviceName } from '../mapping/control.js';
import { addressOf, readWiring, type MidiWiring } from './sequencer.js';

export interface Closable {
  close(): void;
}

interface OpenPort {
  readonly handle: Closable;
  /** The addresses that joined the port as it was opened: ours. Undefined where that cannot be seen. */
  readonly ends: readonly string[] | undefined;
}

interface RefusedPort {
  readonly problem: Trouble;
  readonly waitMs: number;
  readonly retryAtMs: number;
}

/** At each failure RtMidi prints three lines and the addon keeps a little memory, so the wait doubles. */
const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 30_000;

function peersOf(port: string, wiring: MidiWiring | undefined): string[] | undefined {
  return wiring && (wiring.get(addressOf(port))?.peers ?? []);
}

/**
 * Keeps a changing set of ports open. RtMidi tells of no unplugging, and a device that comes straight back
 * under the same number looks as if it had never left, so each connection is checked against the kernel's.
 */
export class Connections {
  private readonly open = new Map<string, OpenPort>();
  private readonly failures = new Map<string, RefusedPort>();

  /** `role` is for the log: "input" or "feedback". */
  constructor(
    private readonly role: string,
    private readonly connect: (port: string) => Closable,
    private readonly log: Log,
  ) {}

  devices(): string[] {
    return [...this.open.keys()].map(deviceName);
  }

  /** A sentence for each port that is there but did not open. */
  problems(): Trouble[] {
    return [...this.failures.values()].map(({ problem }) => problem);
  }

  /** Whether `update` would try such a port again. Nothing tells when its holder lets go of it. */
  get retryIsDue(): boolean {
    return [...this.failures.keys()].some((port) => this.mayTry(port));
  }

  /** Returns whether it closed, opened or tried to open any port. */
  update(wanted: readonly string[], wiring?: MidiWiring): boolean {
    const wereOpen = this.open.size;
    for (const [port, { handle, ends }] of this.open) {
      const peers = peersOf(port, wiring);
      const cut = ends && peers && (ends.length === 0 || ends.some((end) => !peers.includes(end)));
      if (wanted.includes(port) && !cut) continue;
      this.open.delete(port);
      handle.close();
      this.log.info(`MIDI ${this.role} disconnected: ${deviceName(port)}`);
    }
    for (const port of this.failures.keys()) if (!wanted.includes(port)) this.failures.delete(port);
    const closedAny = this.open.size < wereOpen;
    const fresh = wanted.filter((port) => !this.open.has(port) && this.mayTry(port));
    for (const port of fresh) this.add(port);
    return closedAny || fresh.length > 0;
  }

  close(): void {
    for (const { handle } of this.open.values()) handle.close();
    this.open.clear();
  }

  private mayTry(port: string): boolean {
    return performance.now() >= (this.failures.get(port)?.retryAtMs ?? 0);
  }

  private add(port: string): void {
    try {
      const before = peersOf(port, readWiring());
      const handle = this.connect(port);
      this.open.set(port, {
        handle,
        ends: peersOf(port, readWiring())?.filter((peer) => !before?.includes(peer)),
      });
      this.failures.delete(port);
      this.log.info(`MIDI ${this.role} connected: ${deviceName(port)}`);
    } catch (error) {
      const problem: Trouble = {
        cause: 'midi-busy',
        other: this.role,
        name: deviceName(port),
        detail: messageOf(error),
      };
      const earlier = this.failures.get(port);
      if (!earlier) this.log.warn(explain(problem));
      const waitMs = earlier ? Math.min(2 * earlier.waitMs, LONGEST_WAIT_MS) : FIRST_WAIT_MS;
      this.failures.set(port, { problem, waitMs, retryAtMs: performance.now() + waitMs });
    }
  }
}
