import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import type { QueryNode } from '../../../../src/control/osc/query/tree.js';
import { createOscQuery } from '../../../../src/control/osc/query/index.js';
import { until } from '../../../support/until.js';
import { startRig } from '../rig.js';
import { message, parse, type Heard } from '../wire.js';

async function startQuery() {
  const rig = await startRig();
  const query = createOscQuery(rig.osc);
  return { ...rig, query, get: (path: string) => query.get(new URL(path, 'http://localhost')) };
}

async function startStreaming() {
  const rig = await startQuery();
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  server.on('connection', (socket) => rig.query.attach(socket, '127.0.0.1'));
  await once(server, 'listening');
  const socket = new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
  onTestFinished(() => {
    socket.terminate();
    server.close();
  });
  const heard: Heard[] = [];
  socket.on('message', (data: Buffer) => heard.push(parse(data)));
  await once(socket, 'open');
  const command = async (COMMAND: string, DATA: string) => {
    socket.send(JSON.stringify({ COMMAND, DATA }));
    socket.ping();
    await once(socket, 'pong');
  };
  return { ...rig, socket, heard, command };
}

function flatten(node: QueryNode, path: string): [string, QueryNode][] {
  const below = Object.entries(node.CONTENTS ?? {}).flatMap(([name, child]) =>
    flatten(child, `${path}/${name}`),
  );
  return [[path || '/', node], ...below];
}

describe('queries', () => {
  it('describes a parameter with its live value', async () => {
    const { get, store } = await startQuery();
    store.set({ cutoff: 440 }, 'test');
    expect(get('/sallen/cutoff').body).toMatchObject({
      FULL_PATH: '/sallen/cutoff',
      TYPE: 'f',
      ACCESS: 3,
      VALUE: [440],
      RANGE: [{ MIN: 20, MAX: 20_000 }],
      CLIPMODE: ['both'],
      UNIT: ['time.hz'],
      CONTENTS: { text: { TYPE: 's', ACCESS: 1, VALUE: ['440 Hz'] } },
    });
    expect(get('/sallen/preset?RANGE').body).toEqual({
      RANGE: [{ VALS: expect.arrayContaining(['growl']) }],
    });
  });

  it('gives every node its path and a type or contents, and the value that OSC gives', async () => {
    const { get, peer } = await startQuery();
    const script = await peer();
    const nodes = flatten(get('/').body as QueryNode, '');
    expect(nodes.length).toBeGreaterThan(100);
    for (const [path, node] of nodes) {
      expect([node.FULL_PATH, get(path).body]).toEqual([path, node]);
      expect(node.TYPE ?? node.CONTENTS).toBeDefined();
      for (const list of [node.VALUE, node.RANGE, node.UNIT])
        if (list) expect(list).toHaveLength(node.TYPE!.length);
      const sent = node.VALUE?.map((value) => (typeof value === 'number' ? Math.fround(value) : value));
      if (sent) expect(await script.ask(path)).toEqual(sent);
    }
  });

  it('has a leaf for all that a node with children does, since Chataigne takes such a node for a folder', async () => {
    const { get, peer, store, pedal } = await startQuery();
    const folders = flatten(get('/').body as QueryNode, '').filter(([, node]) => node.TYPE && node.CONTENTS);
    expect(folders.length).toBeGreaterThan(40);
    for (const [path, { CONTENTS, ...node }] of folders) {
      const name = node.TYPE === 'N' ? 'press' : 'value';
      expect(CONTENTS![name]).toEqual({ ...node, FULL_PATH: `${path}/${name}` });
    }
    const script = await peer();
    await script.play('/sallen/preset/3/press', 1);
    await script.play('/sallen/cutoff/value', 440);
    await script.play('/sallen/bypass/value', 1);
    expect([pedal.presets.current?.number, store.get('cutoff'), store.get('bypass')]).toEqual([3, 440, 1]);
  });

  it('keeps those leaves from a pattern that does not name them', async () => {
    const { peer, store } = await startQuery();
    const script = await peer();
    await script.play('/sallen/cutoff/*', 1);
    await script.play('/sallen/{q,ratio}/value', 3);
    expect(store.values()).toMatchObject({ cutoff: 20_000, q: 3, ratio: 3 });
  });

  it.each(['drive', 'pedal', 'tuner/cents', 'tuner/note', 'setlist', 'setlist/song', 'preset/next/text'])(
    'gives the value of /sallen/%s',
    async (path) => {
      expect((await startQuery()).get(`/sallen/${path}?VALUE`).body).toEqual({ VALUE: [expect.anything()] });
    },
  );

  it('gives the OSC port as HOST_INFO under any path', async () => {
    const { get, osc } = await startQuery();
    const EXTENSIONS = { LISTEN: true, VALUE: true };
    expect(get('/nowhere?HOST_INFO').body).toMatchObject({
      OSC_PORT: osc.port,
      OSC_TRANSPORT: 'UDP',
      EXTENSIONS,
    });
  });

  it.each([
    ['/sallen/q?VALUE', 200, { VALUE: [2] }],
    ['/sallen/q/?TYPE', 200, { TYPE: 'f' }],
    ['/sallen/note?VALUE', 200, {}],
    ['/sallen/tap?VALUE', 204, undefined],
    ['/sallen/env?VALUE', 204, undefined],
    ['/sallen/q?COLOUR', 400, undefined],
    ['/sallen/cut', 404, undefined],
    ['/sallen/constructor', 404, undefined],
  ])('answers %s with %i', async (path, status, body) => {
    expect((await startQuery()).get(path)).toEqual({ status, body });
  });
});

describe('streaming', () => {
  it('streams exactly the addresses asked for, until IGNORE', async () => {
    const { store, heard, command } = await startStreaming();
    for (const address of ['/sallen/q', '/sallen/mix', '/sallen/note']) await command('LISTEN', address);
    store.set({ q: 8, cutoff: 99 }, 'midi:Pedal');
    await until(() => heard.length === 1);
    await command('IGNORE', '/sallen/q');
    store.set({ q: 9 }, 'midi:Pedal');
    store.setNote(60, true);
    await until(() => heard.length > 1);
    expect(heard).toEqual([
      { address: '/sallen/q', args: [8] },
      { address: '/sallen/note', args: [60] },
    ]);
  });

  it('obeys binary OSC without echoing it', async () => {
    const { socket, heard, command } = await startStreaming();
    for (const address of ['/sallen/q', '/sallen/q/text']) await command('LISTEN', address);
    socket.send(message('/sallen/q', 5));
    await until(() => heard.length > 0);
    expect(heard).toEqual([{ address: '/sallen/q/text', args: ['5'] }]);
  });

  it('survives a command that it cannot read, and forgets a client that leaves', async () => {
    const { socket, logs, osc, command } = await startStreaming();
    for (const text of ['{', 'null', '{"COMMAND":"LISTEN","DATA":7}']) socket.send(text);
    await command('LISTEN', '/nowhere');
    expect([logs, osc.status().refused]).toEqual([[expect.stringContaining('LISTEN or IGNORE')], 3]);
    expect(osc.status().clients).toEqual(['websocket 127.0.0.1']);
    socket.close();
    await until(() => osc.status().clients.length === 0);
  });
});
