/** How the commands reach the running daemon. */

import { request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import { codeOf, Failure, messageOf, UsageError } from '../base/errors.js';
import { parseQuantity } from '../base/quantity.js';
import type { Status } from '../control/pedal/status.js';
import { printable } from './terminal.js';

export interface ClientFlags {
  httpPort?: number;
  config?: string;
  json?: boolean;
}

const PATIENCE_MS = 10_000;

export function addClientOptions(command: Command): Command {
  const port = { name: '--http-port', unit: '', min: 1, max: 65_535, whole: true } as const;
  return command
    .option('--json', 'print the answer as JSON')
    .option('--http-port <n>', "the daemon's HTTP port (default: the configuration's, else 8080)", (given) =>
      parseQuantity(port, given),
    )
    .option('--config <file>', 'the configuration to take the port from');
}

async function portOf({ httpPort, config }: ClientFlags): Promise<number> {
  if (httpPort !== undefined) return httpPort;
  const { loadConfig } = await import('../daemon/config/index.js');
  try {
    return loadConfig(config).http.port;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(`${error.message}\nTo reach the daemon without this file, give --http-port.`);
  }
}

function unreachable(error: unknown, port: number): Failure {
  if (codeOf(error) === 'ECONNREFUSED') {
    return new Failure(
      `No daemon answers on port ${port}. Start one with \`sallen run\`, or give its port with --http-port.`,
    );
  }
  const what = codeOf(error) === 'ABORT_ERR' ? 'does not answer' : `broke off (${messageOf(error)})`;
  return new Failure(`The program on port ${port} ${what}. Check --http-port, and the daemon's log.`);
}

function parseJson(body: string): { error?: string } | undefined {
  try {
    return JSON.parse(body) as { error?: string };
  } catch {
    return undefined;
  }
}

/** GETs without `fields`, and POSTs with them, or with a file's bytes. `waitMs` is how long the daemon may take on purpose. */
export async function callDaemon<T>(
  flags: ClientFlags,
  path: string,
  fields?: object,
  waitMs = 0,
): Promise<T> {
  const port = await portOf(flags);
  const signal = AbortSignal.timeout(Math.ceil(PATIENCE_MS + waitMs));
  const target = { host: '127.0.0.1', port, path: `/api/${path}`, method: fields ? 'POST' : 'GET' };
  let response: IncomingMessage, body: string;
  try {
    response = await new Promise((resolve, reject) => {
      request({ ...target, signal, agent: false }, resolve)
        .on('error', reject)
        .end(fields instanceof Uint8Array ? fields : JSON.stringify(fields));
    });
    body = await text(response);
  } catch (error) {
    throw unreachable(error, port);
  }
  const answer = response.headers.server === 'sallen' ? parseJson(body) : undefined;
  if (!answer) throw new Failure(`Port ${port} belongs to another program. Give sallen's with --http-port.`);
  if (response.statusCode === 200) return answer as T;
  throw new (response.statusCode === 400 ? UsageError : Failure)(printable(String(answer.error)));
}

export function fetchStatus(flags: ClientFlags): Promise<Status> {
  return callDaemon<Status>(flags, 'status');
}
