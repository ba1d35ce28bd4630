/**
 * Switches the host off, by asking at the socket that systemd/sallen-shutdown.socket opens. Only the system
 * service is told where that is, so a daemon that is started in any other way cannot do it, even as root.
 */

import { connect } from 'node:net';
import { codeOf, Failure } from '../../base/errors.js';
import { explain } from '../../base/trouble.js';
import { isListening } from '../../base/unix-socket.js';
import type { ShutdownStatus } from './shutdown-status.js';

/** As long as systemd/sallen-shutdown@.service may take. */
export const SHUTDOWN_PATIENCE_MS = 30_000;

/** Only the system's service has one. */
export function shutdownSocket(): string | undefined {
  return process.env.SALLEN_SHUTDOWN_SOCKET || undefined;
}

export function shutdownStatus(): ShutdownStatus {
  const path = shutdownSocket();
  if (path !== undefined && isListening(path)) return { allowed: true, reason: null };
  const trouble = { cause: path === undefined ? 'no-service' : 'shutdown-closed' } as const;
  return { allowed: false, reason: explain(trouble), trouble };
}

/** Resolves to the first thing that the socket says, or to why it said nothing. */
function ask(path: string): Promise<string> {
  const socket = connect({ path, signal: AbortSignal.timeout(SHUTDOWN_PATIENCE_MS) });
  socket.write('shutdown\n');
  return new Promise<string>((resolve) => {
    socket.once('data', (answer) => resolve(String(answer).trim()));
    socket.on('error', (error) => resolve(codeOf(error) ?? error.message));
    socket.on('close', () => resolve('no answer'));
  }).finally(() => socket.destroy());
}

/** Throws a Failure at once if it is not allowed. The promise may be ignored, as a footswitch does. */
export function shutDown(): Promise<{ accepted: true }> {
  const { trouble } = shutdownStatus();
  if (trouble) throw new Failure(trouble);
  const asked = ask(shutdownSocket() ?? '').then((answer) => {
    if (answer === 'accepted') return { accepted: true as const };
    throw new Failure({ cause: 'shutdown-refused', detail: answer });
  });
  asked.catch(() => undefined);
  return asked;
}
