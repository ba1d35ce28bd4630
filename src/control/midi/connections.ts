import { messageOf } from '../errors.js';
import type { Log } from '../log.js';
import { deviceName } from '../mapping/control.js';
import { addressOf, readWiring, type Wiring } from './sequencer.js';

export interface Closable {
  close(): void;
}

interface Connection {
  readonly handle: Closable;
  /** The addresses that joined the port as it was opened: ours. Undefined where that cannot be seen. */
  readonly ends: readonly string[] | undefined;
}

function peersOf(port: string, wiring: Wiring | undefined): string[] | undefined {
  return wiring && (wiring.get(addressOf(port))?.peers ?? []);
}

/**
 * Keeps a changing set of ports open. RtMidi tells of no unplugging, and a device that comes straight back
 * under the same number looks as if it had never left, so each connection is checked against the kernel's.
 */
export class Connections {
  private readonly open = new Map<string, Connection>();
  private readonly failures = new Map<string, string>();

  /** `role` is for the log: "input" or "feedback". */
  constructor(
    private readonly role: string,
    private readonly connect: (port: string) => Closable,
    private readonly log: Log,
  ) {}

  devices(): string[] {
    return [...this.open.keys()].map(deviceName);
  }

  /** A sentence for each port that is there but did not open. The next update tries it again. */
  problems(): string[] {
    return [...this.failures.values()];
  }

  /** Returns whether it opened, or tried to open, any port. */
  update(wanted: readonly string[], wiring?: Wiring): boolean {
    for (const [port, { handle, ends }] of this.open) {
      const peers = peersOf(port, wiring);
      const cut = ends && peers && (ends.length === 0 || ends.some((end) => !peers.includes(end)));
      if (wanted.includes(port) && !cut) continue;
      this.open.delete(port);
      handle.close();
      this.log.info(`MIDI ${this.role} disconnected: ${deviceName(port)}`);
    }
    for (const port of this.failures.keys()) if (!wanted.includes(port)) this.failures.delete(port);
    const fresh = wanted.filter((port) => !this.open.has(port));
    for (const port of fresh) this.add(port);
    return fresh.length > 0;
  }

  close(): void {
    for (const { handle } of this.open.values()) handle.close();
    this.open.clear();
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
      const problem =
        `MIDI ${this.role} ${deviceName(port)} does not open (${messageOf(error)}). ` +
        'Unless it was just unplugged, another program holds it: `fuser -v /dev/snd/midi*` names that.';
      if (!this.failures.has(port)) this.log.warn(problem);
      this.failures.set(port, problem);
    }
  }
}
