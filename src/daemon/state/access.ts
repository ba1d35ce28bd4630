/** The PIN has a file of its own, which only its owner can read and no backup holds. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf, Failure } from '../../base/errors.js';
import { explainFileError } from '../../base/file-errors.js';
import type { Log } from '../../base/log.js';
import { replaceFile } from '../../base/replace-file.js';
import { Access, GUARDS, newSecrets, type Secrets } from '../../control/web/access.js';

const VERSION = 1;
const OWNER_ONLY = 0o600;

const schema = z.object({
  version: z.literal(VERSION),
  pin: z.string().regex(/^\d{6}$/),
  token: z.string().regex(/^[\w-]{32,}$/),
  guards: z.enum(GUARDS),
});

/** With no file, the PIN is first stored when it is shown, so an untouched pedal writes nothing. */
export function openAccess(dir: string, log: Log): Access {
  const path = join(dir, 'access.json');
  let stored: Secrets | undefined, secrets: Secrets;
  try {
    const { pin, token, guards } = schema.parse(JSON.parse(readFileSync(path, 'utf8')));
    secrets = stored = { pin, token, guards };
  } catch (error) {
    const missing = codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
    // The file may have put every route behind the PIN, and its loss must not open them.
    secrets = newSecrets(missing ? 'set-up' : 'all');
    if (!missing) {
      const cause = codeOf(error)
        ? explainFileError('read', path, error)
        : `${path} is damaged, or from a newer sallen.`;
      log.warn(`${cause} There is a new PIN, and other hosts need it for everything: see \`sallen pin\`.`);
    }
  }

  let writing = Promise.resolve();
  const write = async (next: Secrets): Promise<void> => {
    if (next === stored) return;
    const text = `${JSON.stringify({ version: VERSION, ...next }, null, 2)}\n`;
    await replaceFile(path, text, { mode: OWNER_ONLY }).catch((error: unknown) => {
      throw new Failure(
        `${explainFileError('write', path, error)} The change holds only until the daemon stops.`,
      );
    });
    stored = next;
  };
  return new Access(secrets, (next) => (writing = writing.catch(() => undefined).then(() => write(next))));
}
