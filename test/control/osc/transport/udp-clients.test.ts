import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import type { Client } from '../../../../src/control/osc/feedback/client.js';
import type { Feedback } from '../../../../src/control/osc/feedback/index.js';
import { UdpClients } from '../../../../src/control/osc/transport/udp-clients.js';

const MINUTE_MS = 60_000;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp() {
  const clients = new Set<Client>();
  const feedback = { clients, add: (client: Client) => void clients.add(client) } as Feedback;
  const ports = () => [...clients].map(({ name }) => Number(name.split(':')[1]));
  return { list: new UdpClients(feedback, () => true), ports };
}

it('forgets a client after an hour of silence, but never a fixed listener', () => {
  const { list, ports } = setUp();
  list.pin('127.0.0.1', 1);
  for (const port of [1, 2, 3]) list.hear('127.0.0.1', port);
  vi.advanceTimersByTime(59 * MINUTE_MS);
  list.hear('127.0.0.1', 3);
  expect(ports()).toEqual([1, 2, 3]);
  vi.advanceTimersByTime(2 * MINUTE_MS);
  expect(ports()).toEqual([1, 3]);
});

it('holds 16 clients, and gives a newcomer only the place of one that has fallen silent', () => {
  const { list, ports } = setUp();
  const first = Array.from({ length: 16 }, (_, index) => index + 1);
  for (const port of [...first, 17]) list.hear('127.0.0.1', port);
  expect(ports()).toEqual(first);
  vi.advanceTimersByTime(MINUTE_MS);
  for (const port of [1, 17]) list.hear('127.0.0.1', port);
  expect(ports()).toEqual([1, ...first.slice(2), 17]);
});
