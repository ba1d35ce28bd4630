import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, realpathSync } from 'node:fs';
import { createServer } from 'node:net';
import { codeOf, Failure, messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';

/** Versions of Node pad a shorter name differently, and would then not see each other's lock. */
const NAME_BYTES = 108;

/**
 * Claims `dir` for this process, and returns the function that gives it up. The lock is an abstract Unix
 * socket: the kernel frees it when the process dies or replaces itself, and it needs no writable disk.
 */
export async function lockState(dir: string, log: Log): Promise<() => void> {
  const hash = createHash('sha256').update(existsSync(dir) ? realpathSync(dir) : dir);
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(`\0sallen-state-${hash.digest('hex')}`.padEnd(NAME_BYTES, '-')), 'listening');
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') {
      throw new Failure(
        `Another sallen is already running with its state in ${dir}. Stop it, or give this one its own --state-dir, --osc-port and --http-port.`,
      );
    }
    log.warn(
      `Cannot lock ${dir} (${codeOf(error) ?? messageOf(error)}). Give each daemon its own --state-dir.`,
    );
  }
  return () => void server.close();
}
