import { isIP, isIPv6, SocketAddress } from 'node:net';
import { z } from 'zod';
import { field } from '../mapping/fields.js';
import { parseSwitch } from '../pedal/values.js';
import { LIMITS } from './limits.js';

const FEEDBACK_PORT = 9000;
const PORT = 'The OSC port must be a whole number from 1 to 65535, or 0 for any free one.';
const FEEDBACK = 'feedback must be a port from 1 to 65535, "sender" or "off".';
const LISTENER =
  'Write each listener as an IPv4 address and a port, such as "192.168.1.20:9000", or for IPv6 as "[fd00::20]:9000".';

function isPort(port: number): boolean {
  return Number.isInteger(port) && port >= 1 && port <= 65_535;
}

export function splitListener(text: string): { host: string; port: number } {
  const [, ipv4 = '', ipv6 = '', zone = '', port] = /^(?:([\d.]+)|\[([^%]+)(%.+)?\]):(\d+)$/.exec(text) ?? [];
  // Spelled as the kernel spells a sender, so that the two are known for one client.
  const host = isIPv6(ipv6) ? new SocketAddress({ address: ipv6, family: 'ipv6' }).address + zone : ipv4;
  return { host, port: Number(port) };
}

function isListener(text: string): boolean {
  const { host, port } = splitListener(text);
  return isIP(host) !== 0 && isPort(port);
}

function readFeedback(given: unknown): unknown {
  const word = String(given).trim().toLowerCase();
  if (['false', 'no'].includes(word)) return 'off';
  if (['true', 'yes', 'on'].includes(word)) return FEEDBACK_PORT;
  return /^\d+$/.test(word) ? Number(word) : word;
}

/** The `[osc]` table of the configuration. */
export const oscSchema = z.strictObject({
  /** For UDP and TCP alike. 0 takes any free port. */
  port: z
    .number(PORT)
    .refine((port) => port === 0 || isPort(port), PORT)
    .default(8000),
  /** Where on each host that has sent a datagram its feedback goes. */
  feedback: z
    .preprocess(
      readFeedback,
      z.union([z.number().refine(isPort, FEEDBACK), z.enum(['sender', 'off'])], FEEDBACK),
    )
    .default(FEEDBACK_PORT),
  /** These get feedback without ever sending, and never expire. */
  listeners: z
    .array(z.string(LISTENER).refine(isListener, LISTENER))
    .max(LIMITS.clients, `There may be at most ${LIMITS.clients} listeners.`)
    .default([]),
  /** Off, every bundle acts at once. */
  timetags: field((given) => parseSwitch('timetags', given)).default(true),
});

export type OscSettings = z.infer<typeof oscSchema>;
