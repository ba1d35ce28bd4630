import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchDir } from './scratch.js';

/**
 * Stands in for systemd/sallen-shutdown.socket, which would switch this host off. Give `env` to the daemon.
 * The real socket is tested in the guest.
 */
export async function listenForShutdown(answer = 'accepted\n') {
  const path = join(scratchDir(), 'shutdown.socket');
  const requests: string[] = [];
  const server = createServer((socket) =>
    socket.once('data', (request) => {
      requests.push(String(request));
      socket.end(answer);
    }),
  );
  await once(server.listen(path), 'listening');
  onTestFinished(() => void server.close());
  return { env: { SALLEN_SHUTDOWN_SOCKET: path }, requests, close: () => server.close() };
}
