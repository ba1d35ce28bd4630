/**
 * Two piles of backups: of what each restore replaced, and of what each undo of a restore did. They are counted,
 * since a Pi with no network has no true clock.
 */

import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Failure } from '../../base/errors.js';
import { explainFileError } from '../../base/file-errors.js';
import { replaceFile } from '../../base/replace-file.js';

/** A pile loses its oldest only beyond both of these. Most backups take some 20 kB. */
const [ALWAYS_KEPT, MAX_BYTES] = [10, 100 * 2 ** 20];

export class Pile {
  constructor(
    private readonly dir: string,
    private readonly name: 'restore' | 'undo',
  ) {}

  /** Returns the path, once `text()` is on the disk. `revision` tells whether that changed meanwhile. */
  async add(text: () => string, revision: () => number): Promise<string> {
    const counts = await this.counts();
    const path = this.pathOf((counts[0] ?? 0) + 1);
    let bytes = 0;
    for (const [at, old] of counts.map((count) => this.pathOf(count)).entries()) {
      bytes += (await stat(old).catch(() => undefined))?.size ?? 0;
      if (at >= ALWAYS_KEPT && bytes > MAX_BYTES) await this.remove(old);
    }
    for (let written; written !== revision();) {
      written = revision();
      await replaceFile(path, text()).catch((error: unknown) => {
        throw new Failure(
          `Nothing was restored, since the present state could not be kept. ${explainFileError('write', path, error)}`,
        );
      });
    }
    return path;
  }

  async latest(): Promise<{ path: string; file: Uint8Array } | undefined> {
    const count = (await this.counts()).at(0);
    if (count === undefined) return undefined;
    const path = this.pathOf(count);
    const file = await readFile(path).catch((error: unknown) => {
      throw new Failure(explainFileError('read', path, error));
    });
    return { path, file };
  }

  /** One that stays is only offered once more. */
  remove(path: string): Promise<void> {
    return rm(path).catch(() => undefined);
  }

  private pathOf(count: number): string {
    return join(this.dir, `before-${this.name}-${count}.json`);
  }

  /** The latest first. */
  private async counts(): Promise<number[]> {
    const names = await readdir(this.dir).catch(() => []);
    return names
      .flatMap((name) => new RegExp(`^before-${this.name}-(\\d+)\\.json$`).exec(name)?.[1] ?? [])
      .map(Number)
      .sort((a, b) => b - a);
  }
}
