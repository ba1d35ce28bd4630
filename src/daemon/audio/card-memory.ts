/** cards.json in the state folder: the settings that were found to work on each card of this host. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf } from '../../base/errors.js';
import { explainFileError } from '../../base/file-errors.js';
import type { Log } from '../../base/log.js';
import { replaceFile } from '../../base/replace-file.js';
import { isSamePair, type Remembered } from './device/remembered.js';

const VERSION = 1;
const MOST_CARDS = 100;

const fileSchema = z.object({ version: z.int().min(1), cards: z.unknown() });
const cardsSchema = z.array(
  z.object({
    host: z.enum(['ALSA', 'JACK', 'PipeWire']),
    input: z.string(),
    output: z.string(),
    frames: z.int().min(16).max(65_536),
    periods: z.int().min(2).max(16),
    plug: z.boolean(),
  }),
);

/** All of it can be found again by trying, so a damaged file is simply replaced. A newer one is left alone. */
export class CardMemory {
  cards: Remembered[] = [];
  private readonly path: string;
  private isWritable = true;
  private writing = Promise.resolve();

  constructor(
    stateDir: string,
    private readonly log: Pick<Log, 'warn'>,
  ) {
    this.path = join(stateDir, 'cards.json');
    try {
      const { version, cards } = fileSchema.parse(JSON.parse(readFileSync(this.path, 'utf8')));
      this.isWritable = version <= VERSION;
      if (this.isWritable) this.cards = cardsSchema.parse(cards);
      else
        log.warn(`${this.path} is from a newer sallen. It is left as it is, and buffers are not remembered.`);
    } catch (error) {
      const code = codeOf(error);
      if (code === 'ENOENT' || code === 'ENOTDIR') return;
      const cause = code ? explainFileError('read', this.path, error) : `${this.path} is damaged.`;
      log.warn(`${cause} Each card starts from the usual buffer.`);
    }
  }

  remember(card: Remembered): void {
    this.save([card, ...this.cards.filter((other) => !isSamePair(other, card))].slice(0, MOST_CARDS));
  }

  forget(): void {
    if (this.cards.length > 0) this.save([]);
  }

  /** Resolves once everything is written. */
  close(): Promise<void> {
    return this.writing;
  }

  private save(cards: Remembered[]): void {
    this.cards = cards;
    if (!this.isWritable) return;
    const text = `${JSON.stringify({ version: VERSION, cards }, null, 2)}\n`;
    this.writing = this.writing
      .then(() => replaceFile(this.path, text))
      .catch((error: unknown) => this.log.warn(explainFileError('write', this.path, error)));
  }
}
