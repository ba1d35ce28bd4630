import type { IncomingMessage } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ACTIONS } from '../../../src/control/pedal/actions.js';
import { Access } from '../../../src/control/web/access.js';
import { ROUTES } from '../../../src/control/web/routes/index.js';
import { serve } from './served.js';

/** test/slow/web has a real second host. Here a proxy speaks for one. */
const AFAR = { 'X-Forwarded-For': '192.168.1.20' };
const CALLS = Object.entries(ROUTES).map(([name, route]) => ({
  ...route,
  method: name.split(' ')[0],
  path: name.split(' ')[1],
}));

async function withPhone() {
  const served = await serve();
  const { pin } = (await served.ask('/api/pin')).json;
  const phone = (path: string, body?: unknown, headers: object = {}) =>
    served.ask(`/api/${path}`, { body, headers: { ...AFAR, ...headers } });
  const unlock = async () => ({
    Cookie: (await phone('unlock', { pin })).headers['set-cookie']![0].split(';')[0],
  });
  const statuses = async (calls: typeof CALLS, headers: object) => {
    const found = [];
    for (const { method, path } of calls)
      found.push((await served.ask(path, { method, headers: { ...headers } })).status);
    return new Set(found);
  };
  return { ...served, pin, phone, unlock, statuses };
}

describe('another host', () => {
  it('needs the PIN for every guarded route and action', async () => {
    const guarded = CALLS.filter((call) => call.guarded);
    const promised =
      'backup restore restore/undo restore/forget presets/import presets/rename presets/renumber setlists/delete access/guard';
    const routes = [
      ...promised.split(' '),
      ...ACTIONS.flatMap((action) => (action.guarded ? action.route : [])),
    ];
    expect(guarded.map(({ path }) => path)).toEqual(
      expect.arrayContaining(routes.map((route) => `/api/${route}`)),
    );
    expect(await (await withPhone()).statuses(guarded, AFAR)).toEqual(new Set([401]));
  });

  it('plays, saves and deletes as released without it', async () => {
    const { phone, connect } = await withPhone();
    const calls = [
      ['status'],
      ['parameters', { q: 9 }],
      ['presets/save', { name: 'a' }],
      ['presets/delete', { name: 'a' }],
      ['undo', {}],
    ] as const;
    for (const [path, body] of calls) expect((await phone(path, body)).status).toBe(200);
    await connect('/api/live', { headers: AFAR });
  });

  it('undoes as released without it, past a change to the mappings that it does not name', async () => {
    const { phone, presets, unlock } = await withPhone();
    presets.save('a');
    presets.remove('a');
    presets.apply({ label: 'mapping', guarded: true, changes: { mappings: [{ from: 'cc 30', to: 'mix' }] } });
    expect((await phone('undo', {})).json).toEqual({ undone: 'deleting "a"' });
    const named = { expect: { undo: 'mapping' } };
    expect((await phone('undo', named)).status).toBe(401);
    expect((await phone('undo', named, await unlock())).json).toEqual({ undone: 'mapping' });
  });

  it('gives it once, and is then known by its cookie or its token', async () => {
    const { phone, pin, unlock } = await withPhone();
    const save = async (headers: object) =>
      (await phone('setlists/save', { name: 'a', songs: [] }, headers)).status;
    const { json, headers } = await phone('unlock', { pin: `${pin.slice(0, 3)} ${pin.slice(3)}` });
    expect(headers['set-cookie']![0]).toMatch(/HttpOnly; SameSite=Strict/);
    const offers = [
      await unlock(),
      { Authorization: `Bearer ${json.token}` },
      { Authorization: `Bearer ${pin}` },
      {},
    ];
    expect(await Promise.all(offers.map(save))).toEqual([200, 200, 401, 401]);
    expect((await phone('undo', {})).status).toBe(401);
    expect((await phone('undo', {}, offers[0])).status).toBe(200);
    expect((await phone('access', undefined, offers[0])).json).toEqual({
      unlocked: true,
      local: false,
      guards: 'set-up',
    });
  });

  it('is never told the PIN, even once it has given it', async () => {
    const { phone, pin, unlock, logs } = await withPhone();
    const cookie = await unlock();
    expect([
      (await phone('pin', undefined, cookie)).status,
      (await phone('pin/renew', {}, cookie)).status,
    ]).toEqual([403, 403]);
    const answers = await Promise.all([phone('status'), phone('access'), phone('unlock', { pin: '000000' })]);
    expect([...answers.map(({ text }) => text), ...logs].join()).not.toMatch(
      new RegExp(`(?<![\\d.])${pin}\\b`),
    );
  });

  it('is told why its file is refused even if it reads nothing until it has sent all of it', async () => {
    const { port, unlock } = await withPhone();
    const upload = async (megabytes: number, cookie = '') => {
      const socket = connect(port, '127.0.0.1').pause();
      const body = Buffer.alloc(megabytes * 2 ** 20);
      const head = `Host: localhost\r\nConnection: close\r\nX-Real-IP: 10.0.0.2\r\nCookie: ${cookie}`;
      socket.write(`POST /api/restore HTTP/1.1\r\n${head}\r\nContent-Length: ${body.length}\r\n\r\n`);
      await new Promise((resolve, reject) => socket.on('error', reject).write(body, resolve));
      return text(socket);
    };
    expect(await upload(8)).toContain('This needs the PIN');
    expect(await upload(65, (await unlock()).Cookie)).toContain('over 64 MiB');
  });

  it('is locked out by a new PIN', async () => {
    const { phone, unlock, ask } = await withPhone();
    const cookie = await unlock();
    await ask('/api/pin/renew', { body: {} });
    expect((await phone('access', undefined, cookie)).json.unlocked).toBe(false);
  });

  it('loses every route and its live feed to the one setting, until it gives the PIN', async () => {
    const { ask, connect, statuses, unlock, phone } = await withPhone();
    const cookie = await unlock();
    const [stranger, known] = await Promise.all(
      [AFAR, { ...AFAR, ...cookie }].map((headers) => connect('/api/live', { headers })),
    );
    await phone('access/guard', { guards: 'all' }, cookie);
    await stranger.ended;
    await expect(connect('/api/live', { headers: AFAR })).rejects.toThrow('401');
    expect(CALLS.filter(({ alwaysOpen }) => alwaysOpen).map(({ path }) => path)).toEqual([
      '/api/access',
      '/api/unlock',
      '/api/lock',
    ]);
    expect(
      await statuses(
        CALLS.filter(({ alwaysOpen }) => !alwaysOpen),
        AFAR,
      ),
    ).toEqual(new Set([401]));
    const page = await ask('/', { headers: { ...AFAR, Accept: 'text/html' } });
    expect([
      page.status,
      (await phone('status', undefined, cookie)).status,
      (await ask('/api/status')).status,
    ]).toEqual([200, 200, 200]);
    expect(known.socket.readyState).toBe(known.socket.OPEN);
  });
});

it.each([{ Origin: 'http://elsewhere.example' }, { Host: 'elsewhere.example' }])(
  'every route refuses %j',
  async (headers) => {
    expect(await (await withPhone()).statuses(CALLS, headers)).toEqual(new Set([403]));
  },
);

it.each([
  ['127.0.0.1', true],
  ['::1', true],
  ['::ffff:127.0.0.1', true],
  ['192.168.1.20', false],
  ['::ffff:192.168.1.20', false],
  ['fd00::1', false],
  ['fe80::1%wlan0', false],
  [undefined, false],
])('the address %s is the pedal itself: %s', (remoteAddress, local) => {
  const request = { socket: { remoteAddress }, headers: {} } as IncomingMessage;
  expect(new Access().identify(request)).toMatchObject({ local, trusted: local });
});

describe('guessing', () => {
  /** How many guesses are judged in an hour, at one try a second from each address. */
  function guess(addresses: (second: number) => string) {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const access = new Access({ pin: '246810', token: 'token', guards: 'set-up' });
    const attempt = (address: string, pin: string) => {
      try {
        return access.unlock({ address, local: false, trusted: false }, pin);
      } catch (error) {
        return (error as { status: number }).status;
      }
    };
    let judged = 0;
    for (let second = 0; second < 3600; second++) {
      vi.advanceTimersByTime(1000);
      if (attempt(addresses(second), '000000') === 403) judged++;
    }
    return { judged, attempt };
  }

  it('from one address gets a try a minute, and does not keep the owner out', () => {
    const { judged, attempt } = guess(() => '192.168.1.66');
    expect(judged).toBe(5 + 59);
    expect([attempt('192.168.1.66', '246810'), attempt('192.168.1.20', '246810')]).toEqual([429, 'token']);
  });

  it('from ever new addresses gets two', () => {
    expect(guess((second) => `fd00::${second}`).judged).toBe(20 + 119);
  });
});
