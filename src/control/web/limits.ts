/** What the HTTP port puts up with. Each figure is far above real use; docs/reference/api.md states them. */
export const LIMITS = {
  connections: 256,
  connectionsPerAddress: 64,
  /** Unanswered on one connection. */
  pipelinedRequests: 32,
  webSockets: 32,
  headerBytes: 16_384,
  /** One request body or one WebSocket message. */
  messageBytes: 32_768,
  /** From one address. */
  requestsPerSecond: 500,
  /** On one WebSocket. */
  messagesPerSecond: 5000,
  /** How long a request may take to arrive. */
  patienceMs: 10_000,
  /** The same for a file, from a caller who may send it. */
  uploadMs: 300_000,
  /** A WebSocket must answer each ping before the next. */
  pingIntervalMs: 10_000,
  /** What may wait for a WebSocket that does not read. */
  unreadBytes: 262_144,
};

export type Limits = typeof LIMITS;
