import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { hostname } from 'node:os';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { NetworkPolicy } from '../../../src/control/network.js';
import { isOwnHost } from '../../../src/control/web/gate.js';
import { eventually, serve } from './served.js';

describe('the Host header', () => {
  test.each([
    ['localhost:8080', true, true],
    ['127.0.0.1', true, true],
    ['[::1]:8080', true, true],
    ['192.168.1.20:8080', true, true],
    ['RaspberryPi.local.:8080', false, true],
    [`${hostname()}.lan`, false, true],
    ['pedal.example:8080', false, false],
    ['localhost.example', false, false],
    ['127.0.0.1.example', false, false],
    [`${hostname()}.example`, false, false],
    ['', false, false],
  ])('%j is ours: %s, and with --lan %s', (host, alone, withLan) => {
    expect([isOwnHost(host, false), isOwnHost(host, true)]).toEqual([alone, withLan]);
  });

  test('of a rebound name reaches neither the API, OSCQuery nor a WebSocket', async () => {
    const { ask, connect, port } = await serve();
    const headers = { host: `pedal.example:${port}`, origin: `http://pedal.example:${port}` };
    for (const path of ['/', '/api/status']) expect((await ask(path, { headers })).status).toBe(403);
    for (const path of ['/', '/api/live']) await expect(connect(path, { headers })).rejects.toThrow('403');
  });
});

test.each(['http://pedal.example', 'null', 'http://127.0.0.1:1'])(
  'a page from %s turns no knob',
  async (origin) => {
    const { ask, connect, store } = await serve();
    expect((await ask('/api/parameters', { body: { q: 9 }, headers: { origin } })).status).toBe(403);
    for (const path of ['/', '/api/live']) await expect(connect(path, { origin })).rejects.toThrow('403');
    expect(store.get('q')).toBe(2);
  },
);

test('an address outside the allowed ranges is cut off, and logged once', async () => {
  // Every real policy allows all of loopback, which is the only place that a test can call from.
  const policy = new NetworkPolicy({ lan: false });
  policy.allows = (address) => address === '127.0.0.1';
  const { ask, store, logs } = await serve({}, policy);
  for (let tries = 0; tries < 3; tries++) {
    await expect(ask('/api/parameters', { body: { q: 9 }, localAddress: '127.0.0.2' })).rejects.toThrow();
  }
  expect((await ask('/api/status')).status).toBe(200);
  expect(store.get('q')).toBe(2);
  expect(logs).toEqual([expect.stringMatching(/127\.0\.0\.2.*allowed ranges/)]);
});

test('without --lan it listens on 127.0.0.1 alone', async () => {
  const { port } = await serve();
  await expect(once(createConnection(port, '127.0.0.2'), 'connect')).rejects.toThrow('ECONNREFUSED');
});

describe('limits', () => {
  test('a body or headers past their size are refused', async () => {
    const { ask } = await serve({ messageBytes: 100 });
    const body = { q: ' '.repeat(100) };
    expect((await ask('/api/parameters', { body })).status).toBe(413);
    expect((await ask('/api/parameters', { body, headers: { 'transfer-encoding': 'chunked' } })).status).toBe(
      413,
    );
    expect((await ask('/api/status', { headers: { cookie: 'c'.repeat(20_000) } })).status).toBe(431);
  });

  test('a host that asks too often is refused, and another is not', async () => {
    const { ask } = await serve({ requestsPerSecond: 1 });
    await eventually(async () => expect((await ask('/api/status')).status).toBe(429));
    expect((await ask('/api/status', { localAddress: '127.0.0.2' })).status).toBe(200);
  });

  test('a connection that piles up requests is closed, and one that waits for its answers is not', async () => {
    const { port, logs } = await serve({ pipelinedRequests: 2 });
    const request = 'HEAD /api/status HTTP/1.1\r\nHost: localhost\r\n\r\n';
    const socket = createConnection(port, '127.0.0.1');
    for (let count = 0; count < 5; count++) {
      socket.write(request);
      expect(String(await once(socket, 'data'))).toContain('200 OK');
    }
    socket.write(request.repeat(3));
    await once(socket.resume(), 'close');
    expect(logs).toEqual([expect.stringContaining('without waiting')]);
  });

  test('a host cannot take every connection, and gets its share back', async () => {
    const { ask, connect } = await serve({ connectionsPerAddress: 2 });
    const [first] = [await connect(), await connect()];
    await expect(ask('/api/status')).rejects.toThrow();
    expect((await ask('/api/status', { localAddress: '127.0.0.2' })).status).toBe(200);
    first.socket.close();
    await eventually(() => ask('/api/status'));
  });

  test('past the count of connections every host is turned away, until one closes', async () => {
    const { ask, connect, logs } = await serve({ connections: 2 });
    const [first] = [await connect(), await connect()];
    await expect(ask('/api/status', { localAddress: '127.0.0.2' })).rejects.toThrow();
    expect(logs).toEqual([expect.stringMatching(/127\.0\.0\.2.*2 connections are open/)]);
    first.socket.close();
    expect((await eventually(() => ask('/api/status'))).status).toBe(200);
  });

  test.each([
    '',
    'GET / HTTP/1.1\r\nHo',
    'POST /api/tap HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{',
  ])('a connection that stops after %j is closed', async (start) => {
    const { port } = await serve({ patienceMs: 100 });
    const socket = createConnection(port, '127.0.0.1');
    socket.write(start);
    expect(await text(socket)).toContain('408');
  });

  test('a file may take longer than other requests', async () => {
    const { port } = await serve({ patienceMs: 500 });
    const file = readFileSync('test/fixtures/preset/version-1.json');
    const socket = createConnection(port, '127.0.0.1');
    const head = `Host: localhost\r\nConnection: close\r\nContent-Length: ${file.length}`;
    socket.write(`POST /api/presets/import HTTP/1.1\r\n${head}\r\n\r\n`);
    setTimeout(() => socket.write(file), 800);
    expect(await text(socket)).toContain('200 OK');
  });
});
