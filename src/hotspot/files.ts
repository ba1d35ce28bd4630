import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { basename, dirname, join } from 'node:path';
import { Failure } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';

/** Whole or not at all, and on the disk when it returns: a Pi is often switched off at the wall. */
export function replaceFile(path: string, text: string, mode: number): void {
  // NetworkManager and systemd both pass over a name that starts with a dot.
  const draft = join(dirname(path), `.${basename(path)}.new`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    rmSync(draft, { force: true });
    writeFileSync(draft, text, { mode });
    spawnSync('sync', [draft]);
    renameSync(draft, path);
    spawnSync('sync', [dirname(path)]);
  } catch (error) {
    throw new Failure(explainFileError('write', path, error));
  }
}

export function deleteFile(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw new Failure(explainFileError('delete', path, error));
  }
}
