/** The files that `backup`, `restore` and `preset` read and write. "-" is standard input or output. */

import { createReadStream } from 'node:fs';
import { readFile, realpath, stat, writeFile } from 'node:fs/promises';
import { Failure, UsageError } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';
import { replaceFile } from '../base/replace-file.js';
import { FILE_KINDS, tooLarge, type FileKind } from '../control/presets/file.js';

export async function readToSend(path: string, kind: FileKind): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const chunk of (path === '-'
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((bytes += chunk.length) > FILE_KINDS[kind].maxBytes) break;
    }
  } catch (error) {
    throw new UsageError(explainFileError('read', path, error));
  }
  if (bytes > FILE_KINDS[kind].maxBytes) throw new UsageError(tooLarge(kind));
  return Buffer.concat(chunks);
}

/** An older file of the same kind stays whole until the new one is. Any other file is not written over. */
export async function writeReceived(path: string, kind: FileKind, content: object): Promise<void> {
  const text = `${JSON.stringify(content, null, 2)}\n`;
  if (path === '-') return void process.stdout.write(text);
  try {
    const old = await stat(path).catch(() => undefined);
    if (old && !old.isFile()) return await writeFile(path, text);
    if (
      old?.size &&
      (old.size > FILE_KINDS[kind].maxBytes || !(await readFile(path)).includes(`"${kind}"`))
    ) {
      throw new UsageError(
        `${path} exists, and is not a ${FILE_KINDS[kind].title}. Choose another name, or delete it first.`,
      );
    }
    await replaceFile(old ? await realpath(path) : path, text, { mode: old?.mode });
  } catch (error) {
    throw error instanceof Failure ? error : new Failure(explainFileError('write', path, error));
  }
}
