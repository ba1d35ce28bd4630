import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import { gzip } from 'node:zlib';
import { Failure, messageOf, UsageError } from '../../base/errors.js';
import type { Trouble } from '../../base/trouble.js';
import { NotSaved } from '../pedal/disk.js';

/** A request that is turned down with a particular HTTP status. */
export class Refusal extends Failure {
  constructor(
    readonly status: number,
    why: string | Trouble,
    readonly headers: Record<string, string> = {},
  ) {
    super(why);
  }
}

export function statusOf(error: unknown): number {
  if (error instanceof Refusal) return error.status;
  if (error instanceof NotSaved) return 507;
  if (error instanceof UsageError) return 400;
  return error instanceof Failure ? 409 : 500;
}

/** What a refusal answers. A plain sentence needs no codes beside it. */
export function describeError(error: unknown): { error: string; trouble?: Trouble } {
  const isCoded = error instanceof Failure && error.trouble.cause !== 'other';
  return { error: messageOf(error), ...(isCoded && { trouble: error.trouble }) };
}

const HEADERS = {
  // By this the commands tell the daemon from another program on its port.
  Server: 'sallen',
  // The page loads nothing from elsewhere, and no other page may frame it to steal a tap.
  'Content-Security-Policy': "default-src 'self'; media-src data:; base-uri 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/** Less than this fits in one packet as it is. */
const WORTH_PACKING_BYTES = 1400;

export function send(response: ServerResponse, status: number, type: string, body: string): void {
  const end = (bytes: string | Buffer, more?: object): void => {
    const headers = { ...HEADERS, 'Content-Type': type, 'Content-Length': Buffer.byteLength(bytes), ...more };
    response.writeHead(status, headers).end(bytes);
  };
  const takesGzip = /\bgzip\b(?! *; *q=0(\.0*)? *(,|$))/.test(
    String(response.req.headers['accept-encoding']),
  );
  if (!takesGzip || body.length < WORTH_PACKING_BYTES) return end(body);
  gzip(body, (error, packed) => (error ? end(body) : end(packed, { 'Content-Encoding': 'gzip' })));
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  if (body === undefined) response.writeHead(status, HEADERS).end();
  else send(response, status, 'application/json', `${JSON.stringify(body)}\n`);
}

export type Fields = Record<string, unknown>;

export function asFields(value: unknown): Fields {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Fields;
  throw new UsageError('Expected a JSON object, such as {"cutoff": 800}.');
}

export function parseFields(text: string): Fields {
  try {
    return asFields(JSON.parse(text));
  } catch {
    return asFields(undefined);
  }
}

export function readBody(
  request: IncomingMessage,
  maxBytes: number,
  refusal = `The body is over ${maxBytes} bytes.`,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const tooLarge = (): void => reject(new Refusal(413, refusal));
    if (Number(request.headers['content-length']) > maxBytes) return tooLarge();
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes > maxBytes) tooLarge();
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new Refusal(400, 'The body was cut short.')));
  });
}

/** Waits out a body that is refused. A browser that is still sending would see a broken connection, not the answer. */
export async function discardBody(request: IncomingMessage, maxBytes: number): Promise<void> {
  const promised = Number(request.headers['content-length']);
  if (promised <= maxBytes) await finished(request.resume()).catch(() => undefined);
}
