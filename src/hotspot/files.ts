import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { Failure } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';
import { replaceFile } from '../base/replace-file.js';

export async function installFile(path: string, text: string, mode: number): Promise<void> {
  try {
    mkdirSync(dirname(path), { recursive: true });
    await replaceFile(path, text, { mode });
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
