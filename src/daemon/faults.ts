/** faults.json in the state folder: the last warnings and errors. A Pi's journal is gone once its plug is pulled. */

import { readFileSync } from 'node:fs';
import { release, uptime } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { replaceFile } from '../base/replace-file.js';
import type { Fault, FaultReport } from '../control/pedal/faults-status.js';
import { type Files, HERE, read } from './audio/device/cards.js';
import { THIS_PROGRAM } from './systemd/unit.js';

const VERSION = 1;
const MOST_FAULTS = 200;
const MOST_CHARACTERS = 600;
/** The same fault again within this time is counted, and not listed anew. */
const SAME_SECONDS = 300;
/** After a write. It spares the SD card while a fault goes on. */
const REST_MS = 10_000;

const fault = z.object({
  first: z.string(),
  last: z.string(),
  uptimeSeconds: z.number(),
  count: z.int(),
  message: z.string(),
});
const contents = z.object({ running: z.string().optional(), faults: z.array(fault) });

const shapeOf = (message: string): string => message.replace(/\d+( xruns?)?/g, '');
const kindOf = ({ message }: Fault): string => shapeOf(message).split(' ', 2).join();

/** The oldest of the commonest kind, so that a chatty phone cannot push out the one lost interface. */
function leastMissed(faults: Fault[]): Fault {
  const counts = new Map<string, number>();
  for (const kind of faults.map(kindOf)) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return faults.findLast((each) => counts.get(kindOf(each)) === most) ?? faults[0];
}

export class FaultRecord {
  private faults: Fault[] = [];
  /** When each fault of this run last came, by a clock that is never set. */
  private readonly heard = new WeakMap<Fault, number>();
  private path: string | undefined;
  /** In the file while the daemon runs: the kernel's name for this boot. */
  private running: string | undefined;
  private writing = Promise.resolve();
  private rest: NodeJS.Timeout | undefined;
  private isStale = false;

  constructor(private readonly files: Files = HERE) {}

  note(text: string): void {
    const message = text.slice(0, MOST_CHARACTERS);
    const [last, seconds] = [new Date().toISOString(), performance.now() / 1000];
    const same = this.faults.find(
      (each) =>
        seconds - (this.heard.get(each) ?? -Infinity) < SAME_SECONDS &&
        shapeOf(each.message) === shapeOf(message),
    );
    const earlier = same ?? { first: last, uptimeSeconds: Math.round(uptime()), count: 0 };
    const fresh = { ...earlier, last, count: earlier.count + 1, message };
    this.heard.set(fresh, seconds);
    this.keep([fresh, ...this.faults.filter((each) => each !== same)]);
  }

  /** Call it once the folder is locked. A damaged file is replaced, and a newer one is left alone. */
  open(stateDir: string): void {
    const path = join(stateDir, 'faults.json');
    let stored: z.infer<typeof contents> = { faults: [] };
    try {
      const document: unknown = JSON.parse(readFileSync(path, 'utf8'));
      if (z.object({ version: z.int() }).parse(document).version > VERSION) return;
      stored = contents.parse(document);
    } catch {
      // There is nothing to go on from.
    }
    this.running = read(this.files, '/proc/sys/kernel/random/boot_id');
    // After another boot it is no fault: most pedals are switched off by their plug.
    if (stored.running === this.running)
      this.note('sallen crashed, hung or was killed, and has started again.');
    this.path = path;
    this.keep([...this.faults, ...stored.faults.slice(0, MOST_FAULTS)]);
  }

  report(): FaultReport {
    const model = read(this.files, '/proc/device-tree/model').replaceAll('\0', '') || process.arch;
    const { version } = JSON.parse(read(THIS_PROGRAM, 'package.json') || '{}') as { version?: string };
    const host = `sallen ${version}, Node ${process.versions.node}, Linux ${release()}, ${model}`;
    return { host, now: new Date().toISOString(), faults: this.faults };
  }

  close(): Promise<void> {
    this.running = undefined;
    this.write();
    this.path = undefined;
    return this.writing;
  }

  private keep(faults: Fault[]): void {
    while (faults.length > MOST_FAULTS) faults.splice(faults.indexOf(leastMissed(faults)), 1);
    this.faults = faults;
    this.isStale = true;
    if (!this.rest) this.write();
  }

  private write(): void {
    const { path, running, faults } = this;
    if (!path) return;
    const text = `${JSON.stringify({ version: VERSION, running, faults }, null, 1)}\n`;
    this.isStale = false;
    // A disk that fails is reported by those who save what the player made. The record goes on in memory.
    this.writing = this.writing.then(() => replaceFile(path, text)).catch(() => void (this.isStale = true));
    this.rest = setTimeout(() => {
      this.rest = undefined;
      if (this.isStale) this.write();
    }, REST_MS).unref();
  }
}
