/** The one way to write a file: whole or not at all, and on the disk when it resolves. */

import { open, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { codeOf } from './errors.js';

/** Some file systems cannot sync a folder, and a drop box cannot be opened. */
const UNSYNCABLE = ['EINVAL', 'ENOTSUP', 'EACCES'];

async function sync(path: string): Promise<void> {
  const file = await open(path, 'r');
  await file.sync().finally(() => file.close());
}

function unless(...codes: string[]): (error: unknown) => void {
  return (error) => {
    if (!codes.includes(codeOf(error) ?? '')) throw error;
  };
}

/** A new name outlives a power cut only once its folder is synced. */
export function syncFolderOf(path: string): Promise<void> {
  return sync(dirname(path)).catch(unless(...UNSYNCABLE));
}

/** Gives a whole draft its name, which must be in the same folder. The file that had it moves to `previous`. */
export async function commitDraft(draft: string, path: string, previous?: string): Promise<void> {
  await sync(draft);
  if (previous) await rename(path, previous).catch(unless('ENOENT'));
  await rename(draft, path);
  await syncFolderOf(path);
}

/** One at a time for each path. */
export async function replaceFile(
  path: string,
  content: string | Uint8Array,
  { mode, previous }: { mode?: number; previous?: string } = {},
): Promise<void> {
  // NetworkManager and systemd both pass over a name that starts with a dot.
  const draft = join(dirname(path), `.${basename(path)}.new`);
  try {
    await rm(draft, { force: true });
    await writeFile(draft, content, { mode, flag: 'wx' });
    await commitDraft(draft, path, previous);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}
