/** The backups of what each restore replaced. They are counted, since a Pi with no network has no true clock. */

import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Failure } from '../../base/errors.js';
import { explainFileError } from '../../base/file-errors.js';
import { replaceFile } from '../../base/replace-file.js';

export const MAX_KEPT = 10;

function pathOf(dir: string, count: number): string {
  return join(dir, `before-restore-${count}.json`);
}

/** The latest first. */
async function countsIn(dir: string): Promise<number[]> {
  const names = await readdir(dir).catch(() => []);
  return names
    .flatMap((name) => /^before-restore-(\d+)\.json$/.exec(name)?.[1] ?? [])
    .map(Number)
    .sort((a, b) => b - a);
}

/** Returns the path, once the file is safe on the disk. Rejects with a Failure. */
export async function keepReplaced(dir: string, text: () => string): Promise<string> {
  const counts = await countsIn(dir);
  const path = pathOf(dir, (counts[0] ?? 0) + 1);
  await replaceFile(path, text()).catch((error: unknown) => {
    throw new Failure(
      `Nothing was restored, since the present state could not be kept. ${explainFileError('write', path, error)}`,
    );
  });
  await Promise.allSettled(counts.slice(MAX_KEPT - 1).map((count) => rm(pathOf(dir, count))));
  return path;
}

export async function readLastReplaced(dir: string): Promise<Uint8Array> {
  const count = (await countsIn(dir)).at(0);
  if (count === undefined)
    throw new Failure('Nothing has been restored on this pedal, so there is nothing to go back to.');
  return readFile(pathOf(dir, count)).catch((error: unknown) => {
    throw new Failure(explainFileError('read', pathOf(dir, count), error));
  });
}
