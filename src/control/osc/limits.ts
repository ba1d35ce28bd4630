/** What one packet, one sender or all of them together may cost. docs/reference/osc.md states each of these. */
export const LIMITS = {
  packetBytes: 32_768,
  bundleDepth: 8,
  /** Of an address or a pattern. */
  addressBytes: 255,
  /** Characters in a preset's name or a value as text. */
  textLength: 255,
  /** Type tags in one message. */
  arguments: 64,
  /** Each `?`, `*`, `[…]` and `{…}` in one pattern. */
  wildcards: 16,
  /** A message counts once for each of its arguments. */
  messagesPerSecond: 10_000,
  burst: 2000,
  /** How many messages one pattern counts as. */
  patternCost: 50,
  /** Past the rate, this many addresses of each kind keep their latest message. */
  backlog: { control: 1024, pattern: 64, other: 64 },
  horizonSeconds: 60,
  scheduledMessages: 1024,
  connections: 16,
  /** What may wait unread on one connection before it is sent no more. */
  unreadBytes: 65_536,
  /** Of feedback over UDP. */
  clients: 16,
  clientIdleMinutes: 60,
  /** Different complaints in the log. */
  complaints: 100,
} as const;

/** Why a packet or a message was dropped, as the end of a sentence for the log. */
export class OscRefusal extends Error {}
