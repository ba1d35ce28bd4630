import { rm } from 'node:fs/promises';
import { replaceFile } from '../../base/replace-file.js';
import { keepOriginal, makeFolder, writeState } from './files.js';
import type { Stored } from './format.js';
import { digest, formatKnobs, knobsPath, splitState } from './knobs.js';

/** Up to here, a whole save costs the card little more than the syncs of any save do. */
const SMALL_STATE_LENGTH = 32_768;

/** Puts each text of the state on the disk: whole, or only its knobs where that is enough and saves much. */
export class StateWriter {
  /** What this run last wrote whole. */
  private base: { rest: string; digest: string } | undefined;
  /** The latest text, while only its knobs are written. */
  private partial: string | undefined;

  /** `original` is what the folder held at start. */
  constructor(
    private readonly dir: string,
    private readonly original: Stored | undefined,
  ) {}

  async write(text: string): Promise<void> {
    const { knobs, rest } = splitState(text);
    if (text.length <= SMALL_STATE_LENGTH || rest !== this.base?.rest) return this.writeWhole(text);
    try {
      await replaceFile(knobsPath(this.dir), formatKnobs(knobs, this.base.digest));
      this.partial = text;
    } catch {
      // The folder may have been deleted. If the disk is at fault, this fails too.
      await this.writeWhole(text);
    }
  }

  /** Leaves all in the one file. Never rejects: if it fails, the two files still hold all. */
  async close(): Promise<void> {
    if (this.partial !== undefined) await this.writeWhole(this.partial).catch(() => undefined);
  }

  private async writeWhole(text: string): Promise<void> {
    const { dir, original } = this;
    this.base = undefined;
    await makeFolder(dir);
    if (original) await keepOriginal(dir, original);
    await writeState(dir, text);
    await rm(knobsPath(dir), { force: true });
    [this.base, this.partial] = [{ rest: splitState(text).rest, digest: digest(text) }, undefined];
  }
}
