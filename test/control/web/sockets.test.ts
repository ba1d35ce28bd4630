import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { eventually, serve } from './served.js';

describe('the live feed', () => {
  test('starts with the whole status, then sends only what changed', async () => {
    const { ask, connect, store } = await serve();
    const { json } = await connect();
    await eventually(async () => expect(json()[0].status).toEqual((await ask('/api/status')).json));
    store.set({ tempo: 90 }, 'test');
    const changes = (): object[] =>
      json()
        .slice(1)
        .flatMap(({ status }) => Object.entries(status));
    await eventually(() =>
      expect(changes()).toEqual([['parameters', expect.objectContaining({ tempo: 90 })]]),
    );
  });

  test('coalesces a burst of changes, and ends on the last', async () => {
    const { connect, store } = await serve();
    const { json } = await connect();
    for (let hz = 1001; hz <= 9000; hz++) store.set({ cutoff: hz }, 'test');
    const cutoffs = (): number[] => json().flatMap(({ status }) => status.parameters?.cutoff ?? []);
    await eventually(() => expect(cutoffs()).toEqual([1000, 9000]));
  });

  test('confirms each move, and survives a message that makes no sense', async () => {
    const { connect, store } = await serve();
    const { socket, json } = await connect();
    socket.send('{');
    socket.send(JSON.stringify({ set: { cutoff: 500 }, sequence: 7 }));
    await eventually(() => expect(json().at(-1).confirmed).toBe(7));
    expect(json()).toContainEqual({ error: expect.stringContaining('JSON') });
    expect(store.get('cutoff')).toBe(500);
  });
});

test('a command past its deadline is dropped on each way in, and a deadline that is no time is refused', async () => {
  const { ask, connect, store } = await serve();
  const { socket, json } = await connect();
  const { clock } = (await ask('/api/live', { body: {} })).json;
  const mute = async (deadline: unknown) =>
    (await ask('/api/parameters', { body: { mute: 1 }, headers: { 'Sallen-Deadline': `${deadline}` } })).json;
  const [late, move] = [{ trouble: { cause: 'late' } }, { set: { mute: 1 }, deadline: clock }];
  expect(await mute(clock)).toMatchObject(late);
  expect((await mute('soon')).error).toContain('must be a time');
  expect((await ask('/api/live', { body: { moves: [move, { set: { q: 9 } }] } })).json).toMatchObject(late);
  socket.send(JSON.stringify(move));
  await eventually(() => expect(json()).toContainEqual(expect.objectContaining(late)));
  expect(store.values()).toMatchObject({ mute: 0, q: 9 });
  expect(await mute(clock + 60_000)).toMatchObject({ parameters: { mute: 1 } });
});

test('a WebSocket is dropped for leaving its answers unread, and not for their size', async () => {
  const { ask, connect, logs } = await serve({ unreadBytes: 100_000 });
  const { socket, ended, json } = await connect();
  // The refusal repeats the name, so a few hundred of these fill the kernel's buffers.
  const mistake = JSON.stringify({ set: { ['x'.repeat(30_000)]: 1 } });
  for (let count = 1; count <= 10; count++) {
    socket.send(mistake);
    while (json().filter(({ error }) => error).length < count) await once(socket, 'message');
  }
  expect(logs).toEqual([]);

  socket.pause();
  await eventually(() => {
    for (let count = 0; count < 50; count++) socket.send(mistake);
    expect(logs).toEqual([expect.stringContaining('does not read')]);
  });
  socket.resume();
  expect(await ended).toBe(1006);
  expect((await ask('/api/status')).status).toBe(200);
});

test('a WebSocket at / speaks OSCQuery', async () => {
  const { connect, store } = await serve();
  const { socket, messages } = await connect('/');
  socket.send(JSON.stringify({ COMMAND: 'LISTEN', DATA: '/sallen/q' }));
  await eventually(() => {
    store.set({ q: store.get('q') === 8 ? 9 : 8 }, 'test');
    expect(messages[0].toString()).toContain('/sallen/q\0');
  });
});

describe.each(['/', '/api/live'])('a WebSocket at %s', (path) => {
  test('is closed for a message past the size limit', async () => {
    const { socket, ended } = await (await serve({ messageBytes: 100 })).connect(path);
    socket.send('x'.repeat(101));
    expect(await ended).toBe(1009);
  });

  test('is dropped for a flood, and the server goes on', async () => {
    const { ask, connect, logs } = await serve({ messagesPerSecond: 10 });
    const { socket, ended } = await connect(path);
    for (let count = 0; count < 5000; count++) socket.send('{"set":{}}');
    await ended;
    expect(logs).toContainEqual(expect.stringContaining('more than 10 messages a second'));
    expect((await ask('/api/status')).status).toBe(200);
  });

  test('is dropped when its peer no longer answers pings', async () => {
    const { connect } = await serve({ pingIntervalMs: 20 });
    expect(await (await connect(path, { autoPong: false })).ended).toBe(1006);
  });

  test('is refused past the count allowed, until one closes', async () => {
    const { connect } = await serve({ webSockets: 1 });
    const { socket } = await connect();
    await expect(connect(path)).rejects.toThrow('503');
    socket.close();
    await eventually(() => connect(path));
  });
});
