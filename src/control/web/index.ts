/** The one HTTP port: the panel, the API that it and the commands use, and OSCQuery. */

import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { codeOf, Failure, messageOf } from '../../base/errors.js';
import { listenOnIpv6 } from '../ipv6.js';
import type { NetworkPolicy } from '../network.js';
import type { OscQuery } from '../osc/query/index.js';
import { Access } from './access.js';
import { answerApi } from './api.js';
import { findAsset, PAGE } from './assets.js';
import { Gate } from './gate.js';
import { LIMITS, type Limits } from './limits.js';
import { describeError, Refusal, send, sendJson, statusOf } from './reply.js';
import type { Services } from './routes/route.js';
import { WebSockets } from './sockets.js';

export interface WebOptions extends Omit<Services, 'access'> {
  /** Without it, the PIN lasts for this run. */
  access?: Access;
  /** 0 takes any free port. */
  port: number;
  policy: NetworkPolicy;
  query: OscQuery;
  limits?: Limits;
}

export interface WebServer {
  port: number;
  close(): Promise<void>;
}

/** A browser asks for HTML, and names no OSCQuery attribute. Java's HTTP client asks for HTML and GIF. */
function wantsPage(request: IncomingMessage, url: URL): boolean {
  const accept = request.headers.accept ?? '';
  const browser = accept.includes('text/html') && !accept.includes('image/gif, image/jpeg');
  return browser && url.pathname === '/' && !/^\?[A-Z_]+$/.test(url.search);
}

async function respond(
  request: IncomingMessage,
  response: ServerResponse,
  url: URL,
  options: WebOptions & Services & { limits: Limits },
): Promise<void> {
  const method = request.method === 'HEAD' ? 'GET' : (request.method ?? '');
  const path = url.pathname;
  if (path.startsWith('/api/'))
    return answerApi(request, response, { method, path, query: url.searchParams }, options);
  if (method !== 'GET') throw new Refusal(405, 'Only paths under /api/ take POST.', { Allow: 'GET' });
  const page = wantsPage(request, url);
  if (page || url.pathname.startsWith('/assets/')) {
    const { type, text } = findAsset(page ? PAGE : url.pathname);
    return send(response, 200, type, text);
  }
  const { status, body } = options.query.get(url);
  sendJson(response, status, body);
}

/**
 * Java's HTTP client offers to switch to HTTP/2, and Node gives up the connection at any such offer.
 * This hands it back, with the same request less the offer.
 */
function declineUpgrade(server: Server, request: IncomingMessage, stream: Duplex, rest: Buffer): void {
  const headers = Object.entries({ ...request.headers, connection: 'close' })
    .filter(([name]) => name !== 'upgrade')
    .map(([name, value]) => `${name}: ${String(value)}\r\n`);
  const head = `${request.method} ${request.url} HTTP/${request.httpVersion}\r\n${headers.join('')}\r\n`;
  stream.unshift(Buffer.concat([Buffer.from(head, 'latin1'), rest]));
  server.emit('connection', stream);
}

function listenFailure(error: unknown, port: number): Failure {
  const other = 'choose another port with --http-port';
  if (codeOf(error) === 'EADDRINUSE') {
    return new Failure(`HTTP port ${port} is taken. Another sallen may be running: stop it, or ${other}.`);
  }
  return new Failure(`Cannot listen on HTTP port ${port} (${messageOf(error)}): ${other}.`);
}

export async function startWeb(given: WebOptions): Promise<WebServer> {
  const options = { limits: LIMITS, access: new Access(), ...given };
  const { limits, policy, port, pedal } = options;
  const gate = new Gate(policy, limits, pedal.log);
  const sockets = new WebSockets(options, gate);
  const serverOptions = {
    maxHeaderSize: limits.headerBytes,
    headersTimeout: limits.patienceMs,
    requestTimeout: limits.uploadMs,
    connectionsCheckingInterval: limits.patienceMs / 4,
  };

  const serve = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    try {
      await respond(request, response, gate.check(request), options);
    } catch (error) {
      if (!(error instanceof Failure)) pedal.log.error(`An HTTP request failed: ${messageOf(error)}`);
      if (error instanceof Refusal) response.setHeaders(new Map(Object.entries(error.headers)));
      // Closing spares us the rest of a body that was refused.
      if (!request.complete) response.setHeader('Connection', 'close');
      sendJson(response, statusOf(error), describeError(error));
    }
  };
  const server = createServer(serverOptions, (request, response) => {
    if (gate.enqueue(request, response)) void serve(request, response);
    else request.socket.destroy();
  });
  server.prependListener('connection', (socket) => gate.admit(socket) || socket.destroy());
  server.on('upgrade', (request, stream, head) => {
    if (request.headers.upgrade?.toLowerCase() === 'websocket') void sockets.upgrade(request, stream, head);
    else declineUpgrade(server, request, stream, head);
  });

  await once(server.listen(port, policy.bindAddress), 'listening').catch((error: unknown) => {
    throw listenFailure(error, port);
  });
  server.on('error', (error) => gate.warn('a client', error.message));
  const { port: bound } = server.address() as AddressInfo;
  const ipv6 = await listenOnIpv6({
    name: 'The panel',
    port: bound,
    policy,
    log: pedal.log,
    socketOptions: { allowHalfOpen: true, noDelay: true },
    accept: (socket) => server.emit('connection', socket),
  });
  return {
    port: bound,
    async close() {
      ipv6.close();
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      sockets.close();
      await closed;
    },
  };
}
