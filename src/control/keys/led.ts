/** One LED under /sys/class/leds. It may be plugged in late, or be handed to us late by udev. */

import { constants } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { explain, plainly, type Trouble } from '../../base/trouble.js';
import { findLed, isForbidden } from './sysfs.js';

interface LedClaim {
  folder: string;
  /** The brightness when lit. */
  full: string;
  /** What it had before, and gets back. */
  before: { trigger: string | undefined; brightness: string };
}

function ledTrouble(name: string, error: unknown): Trouble {
  if (isForbidden(error)) return { cause: 'led-forbidden', name };
  return plainly(`Cannot set the LED "${name}" (${messageOf(error)}).`);
}

function write(folder: string, file: string, text: string): Promise<void> {
  return writeFile(join(folder, file), text, { flag: constants.O_WRONLY | constants.O_TRUNC });
}

async function claim(folder: string): Promise<LedClaim> {
  const read = async (file: string): Promise<string> => (await readFile(join(folder, file), 'utf8')).trim();
  const [full, brightness] = [await read('max_brightness'), await read('brightness')];
  const trigger = /\[(?!none\])(.+)\]/.exec(await read('trigger').catch(() => ''))?.[1];
  if (trigger) await write(folder, 'trigger', 'none');
  return { folder, full, before: { trigger, brightness } };
}

/** Writes go through the thread pool, one at a time: an LED behind USB or I²C is slow. */
export class Led {
  problem: Trouble | undefined;
  private claimed: LedClaim | undefined;
  private isLit = false;
  private isDue = false;
  private queue: Promise<void>;

  /** It stays untouched until `after`, when its last user has given it back. */
  constructor(
    readonly name: string,
    private readonly log: Log,
    private readonly root: string,
    after: Promise<void>,
  ) {
    this.queue = after;
  }

  show(isLit: boolean): void {
    if (isLit === this.isLit) return;
    this.isLit = isLit;
    this.refresh();
  }

  /** Writes the state again, which also finds an LED that has come or come back. */
  refresh(): void {
    if (this.isDue) return;
    this.isDue = true;
    this.queue = this.queue.then(async () => {
      this.isDue = false;
      const problem = await this.update();
      if (problem && !isDeepStrictEqual(problem, this.problem)) this.log.warn(explain(problem));
      this.problem = problem;
    });
  }

  /** Leaves the LED as it was found. */
  async close(): Promise<void> {
    await this.queue;
    if (!this.claimed) return;
    const { folder, before } = this.claimed;
    const [file, text] = before.trigger ? ['trigger', before.trigger] : ['brightness', before.brightness];
    await write(folder, file, text).catch(() => undefined);
  }

  private async update(): Promise<Trouble | undefined> {
    try {
      if (!this.claimed) {
        const found = findLed(this.name, this.root);
        if ('problem' in found) return found.problem;
        this.claimed = await claim(found.folder);
      }
      await write(this.claimed.folder, 'brightness', this.isLit ? this.claimed.full : '0');
      return undefined;
    } catch (error) {
      this.claimed = undefined;
      return ledTrouble(this.name, error);
    }
  }
}
