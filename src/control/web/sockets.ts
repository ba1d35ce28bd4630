/** Opens WebSockets for the panel and for OSCQuery, and holds both kinds to the same limits. */

import { STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { WebSocket, WebSocketServer } from 'ws';
import { TokenBucket } from '../../base/token-bucket.js';
import { messageOf } from '../../base/errors.js';
import type { OscQuery } from '../osc/query/index.js';
import { needsPin } from './access.js';
import type { Gate } from './gate.js';
import type { Limits } from './limits.js';
import { LiveFeed } from './live.js';
import { Refusal, statusOf } from './reply.js';
import type { Services } from './routes/route.js';

const LIVE_PATH = '/api/live';

export class WebSockets {
  private readonly open = new Set<Duplex>();
  private readonly feed: LiveFeed;
  private server: Promise<WebSocketServer> | undefined;

  constructor(
    private readonly options: Services & { query: OscQuery; limits: Limits },
    private readonly gate: Gate,
  ) {
    this.feed = new LiveFeed(options);
  }

  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    const { limits, query, access } = this.options;
    stream.on('error', () => stream.destroy());
    try {
      const { pathname, searchParams } = this.gate.check(request);
      if (pathname !== '/' && pathname !== LIVE_PATH) {
        throw new Refusal(404, `WebSockets are served at / and ${LIVE_PATH}.`);
      }
      // OSCQuery's apps cannot give a PIN. Like OSC itself, they are held only to the allowed addresses.
      const isAllowed = (): boolean => pathname !== LIVE_PATH || access.allows(access.identify(request));
      if (!isAllowed()) throw needsPin();
      if (this.open.size >= limits.webSockets) throw new Refusal(503, 'Too many WebSockets are open.');
      this.open.add(stream);
      stream.once('close', () => this.open.delete(stream));
      stream.once(
        'close',
        access.onChange(() => isAllowed() || stream.destroy()),
      );
      // Loaded on first use, which keeps it off the way from launch to sound.
      this.server ??= import('ws').then(
        (ws) => new ws.WebSocketServer({ noServer: true, maxPayload: limits.messageBytes }),
      );
      (await this.server).handleUpgrade(request, stream, head, (socket) => {
        const address = request.socket.remoteAddress ?? '';
        this.supervise(socket, stream, address);
        if (pathname === LIVE_PATH) this.feed.attach(socket, searchParams.has('lean'));
        else query.attach(socket, address);
      });
    } catch (error) {
      const status = statusOf(error);
      const headers = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`;
      stream.end(`${headers}${JSON.stringify({ error: messageOf(error) })}\n`, () => stream.destroy());
    }
  }

  close(): void {
    for (const stream of this.open) stream.destroy();
  }

  /** Drops a peer that floods, stops reading or has gone without a word. */
  private supervise(socket: WebSocket, stream: Duplex, address: string): void {
    const { messagesPerSecond, pingIntervalMs, unreadBytes } = this.options.limits;
    const bucket = new TokenBucket(messagesPerSecond);
    let answered = true;
    const drop = (reason: string): void => {
      this.gate.warn(address, reason);
      // Messages that have been read already would still be delivered.
      socket.removeAllListeners('message');
      stream.destroy();
    };
    const count = (): void => {
      if (!bucket.take()) drop(`Its WebSocket sent more than ${messagesPerSecond} messages a second.`);
      else if (socket.bufferedAmount > unreadBytes) drop('Its WebSocket does not read what it asks for.');
    };
    const timer = setInterval(() => {
      if (!answered) return socket.terminate();
      answered = false;
      socket.ping();
    }, pingIntervalMs);
    socket.on('message', count).on('ping', count).on('pong', count);
    socket.on('pong', () => (answered = socket.bufferedAmount <= unreadBytes));
    socket.on('error', (error) => this.gate.warn(address, `Its WebSocket failed: ${error.message}.`));
    socket.on('close', () => clearInterval(timer));
  }
}
