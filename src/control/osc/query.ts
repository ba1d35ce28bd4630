import type { WebSocket } from 'ws';

/** OSCQuery without its transport: the web server checks each request, then hands it over. */
export interface OscQuery {
  /** `body` is to be sent as JSON. */
  get(url: URL): { status: number; body?: unknown };
  /** Takes over an open WebSocket, and serves LISTEN, IGNORE and binary OSC on it until it closes. */
  attach(socket: WebSocket, remoteAddress: string): void;
}
