import { isIPv4 } from 'node:net';
import { z } from 'zod';

const PORT = 'must be a port from 1 to 65535';
const FEEDBACK = `${PORT}, "sender" for the port that each client sends from, or "off"`;
const LISTENER = 'must be an IPv4 address and a port, such as "192.168.1.20:9000"';
const MAX_LISTENERS = 16;

function isPort(port: number): boolean {
  return Number.isInteger(port) && port >= 1 && port <= 65_535;
}

export function splitListener(text: string): { host: string; port: number } {
  const [, host = '', port] = /^(.*):(\d+)$/.exec(text) ?? [];
  return { host, port: Number(port) };
}

function isListener(text: string): boolean {
  const { host, port } = splitListener(text);
  return isIPv4(host) && isPort(port);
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
      (given) => (given === false ? 'off' : typeof given === 'string' ? given.trim().toLowerCase() : given),
      z.union([z.number().refine(isPort, FEEDBACK), z.enum(['sender', 'off'])], FEEDBACK),
    )
    .default(9000),
  /** These get feedback without ever sending, and never expire. */
  listeners: z.array(z.string(LISTENER).refine(isListener, LISTENER)).max(MAX_LISTENERS).default([]),
});

export type OscSettings = z.infer<typeof oscSchema>;
