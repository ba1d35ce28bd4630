import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { until } from '../support/until.js';
import {
  button,
  call,
  centreOf,
  eventually,
  field,
  press,
  restoreWith,
  see,
  shown,
  slider,
  useBrowser,
} from './browser.js';
import { poorLink } from './wifi.js';

const open = useBrowser();
let daemon: Daemon;

const values = async () => (await daemon.status()).parameters;

beforeAll(async () => void (daemon = await startDaemon()));
afterAll(() => daemon.stop());

test('a page from another origin cannot turn the knobs from a real browser', async () => {
  const elsewhere = createServer((_, response) => response.end('Any site'));
  await once(elsewhere.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void elsewhere.close());
  const page = await open(daemon);
  await page.goto(`http://127.0.0.1:${(elsewhere.address() as AddressInfo).port}/`);
  const outcome = await page.evaluate(async (host) => {
    const post = { method: 'POST', mode: 'no-cors', body: '{"band": 9}' } as const;
    await fetch(`http://${host}/api/parameters`, post).catch(() => undefined);
    const socket = new WebSocket(`ws://${host}/api/live`);
    return new Promise((resolve) => (socket.onopen = socket.onerror = ({ type }) => resolve(type)));
  }, `127.0.0.1:${daemon.httpPort}`);
  expect(outcome).toBe('error');
  expect((await values()).band).toBe(4);
  await until(() => daemon.logs.some((line) => line.includes('another origin')));
});

test('a report that crossed a move on the way does not pull the knob back', async () => {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  const prepare = (page: Page) =>
    page.routeWebSocket(/api\/live/, (socket) => {
      const server = socket.connectToServer();
      socket.onMessage((message) => void released.then(() => server.send(message)));
    });
  const page = await open(daemon, { prepare });
  await slider(page, 'Cutoff').press('End');
  await call(daemon, 'parameters', { cutoff: 100, q: 9 });
  await eventually(() => shown(page, 'Resonance')).toBe('9');
  expect(await shown(page, 'Cutoff')).toBe('20 kHz');

  release();
  await eventually(values).toMatchObject({ cutoff: 20_000 });
  await call(daemon, 'parameters', { cutoff: 200 });
  await eventually(() => shown(page, 'Cutoff')).toBe('200 Hz');
});

const mute = (page: Page) => page.getByRole('switch', { name: 'Mute' });

test('commands that a stalled link holds up are dropped, and the panel says so', async () => {
  await call(daemon, 'presets/recall', { name: 1 });
  const wifi = await poorLink(daemon);
  const page = await open(wifi);
  const [next, muteAt] = [await centreOf(button(page, 'Next preset')), await centreOf(mute(page))];
  wifi.stalled = true;
  for (const { x, y } of [muteAt, next, next, next]) await page.touchscreen.tap(x, y);
  await see(page, 'did not answer in time');
  await page.getByRole('alert').getByText('No connection').waitFor();
  expect(await page.locator('[data-name=mute]').getAttribute('aria-checked')).toBe('false');

  wifi.stalled = false;
  await page.waitForSelector('main:not([inert])');
  expect(await daemon.status()).toMatchObject({ preset: { number: 1 }, parameters: { mute: 0 } });
  await press(page, 'Next preset');
  await see(page, 'No. 2');
});

test('a request that gets no answer ends with the connection, and can be made again', async () => {
  const wifi = await poorLink(daemon);
  const page = await open(wifi);
  await press(page, 'Save');
  await field(page, 'Name').fill('Stalled');
  wifi.stalled = true;
  await press(page, 'Save');
  await see(page, 'The pedal does not answer');
  wifi.stalled = false;
  await page.waitForSelector('main:not([inert])');
  await field(page, 'Name').fill('Again');
  await press(page, 'Save');
  await see(page, 'Saved as preset');
});

test('taps are timed at the finger, however late one of them arrives', async () => {
  const wifi = await poorLink(daemon);
  const page = await open(wifi);
  const [session, point] = [
    await page.context().newCDPSession(page),
    await centreOf(button(page, 'Tap tempo')),
  ];
  const startMs = Date.now();
  const tap = async (atMs: number) => {
    await sleep(startMs + atMs - Date.now());
    const timestamp = (startMs + atMs) / 1000;
    await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [point], timestamp });
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };
  await tap(500);
  await sleep(startMs + 1400 - Date.now());
  wifi.stalled = true;
  await tap(1500);
  await sleep(300);
  wifi.stalled = false;
  // Timed on arrival, it would be 46 bpm.
  await eventually(async () => Math.abs((await values()).tempo - 60)).toBeLessThan(2);
});

test.each(['refuse', 'swallow'] as const)(
  'on a link that would %s a WebSocket, it plays over HTTP',
  async (webSockets) => {
    await call(daemon, 'parameters', { mute: 0, q: 2 });
    const page = await open(Object.assign(await poorLink(daemon), { webSockets }));
    await mute(page).tap();
    await eventually(values).toMatchObject({ mute: 1 });
    await call(daemon, 'parameters', { mute: 0, q: 7 });
    await eventually(() => shown(page, 'Resonance')).toBe('7');
    expect(await mute(page).isChecked()).toBe(false);
    expect(await page.locator('#alert, #toast').allInnerTexts()).toEqual(['', '']);
  },
);

test('with a thousand presets and long set lists, 30 kB/s is enough to play, and to edit a list', async () => {
  const fresh = await call(daemon, 'backup');
  const presets = Array.from({ length: 1000 }, (_, at) => ({
    name: `Song ${(at * 2_654_435_761).toString(36)}`,
    values: {},
  }));
  await restoreWith(daemon, fresh, presets);
  onTestFinished(async () => void (await call(daemon, 'restore', fresh)));
  const songs = presets.slice(0, 500).map(({ name }) => name);
  for (let list = 0; list < 20; list++)
    await call(daemon, 'setlists/save?lean', { name: `Tour ${list}`, songs });
  await call(daemon, 'setlists/save?lean', { name: 'Tour 0', songs: songs.slice(0, 3) });

  const wifi = await poorLink(daemon, 30_000);
  let needed = 0;
  // Counted in bytes, which a busy host does not change. The lists are asked for when the first status is in.
  const prepare = async (page: Page) =>
    page.on('request', (request) => request.url().includes('only=') && (needed ||= wifi.delivered));
  const page = await open(wifi, { prepare });
  await mute(page).tap();
  await eventually(values).toMatchObject({ mute: 1 });
  expect(needed).toBeGreaterThan(0);
  expect(needed / 30_000).toBeLessThan(2.5);

  await page.getByRole('link', { name: 'Presets' }).tap();
  await see(page, presets[0].name);
  await page.getByRole('link', { name: 'Set lists' }).tap();
  await press(page, 'Edit Tour 0', `Remove ${songs[0]}`);
  const before = wifi.delivered;
  await press(page, 'Save');
  await see(page, '2 songs');
  expect(wifi.delivered - before).toBeLessThan(10_000);
});

test('reports are skipped for a link that cannot carry them, so that none waits long', async () => {
  const wifi = await poorLink(daemon);
  const page = await open(wifi);
  wifi.stalled = true;
  for (let hz = 500; hz < 540; hz++)
    await Promise.all([call(daemon, 'parameters', { cutoff: hz }), sleep(35)]);
  expect(wifi.queued()).toBeLessThan(8000);
  wifi.stalled = false;
  await eventually(() => shown(page, 'Cutoff')).toBe('539 Hz');
});

// It comes last, since it ends the daemon.
test('the panel says why there is no sound, notices a frozen daemon, and finds the next one', async () => {
  const page = await open(daemon);
  await page.locator('#hint').getByText('no such device').waitFor();
  expect(await page.locator('#hint').innerText()).not.toContain('sallen devices');
  await page.getByRole('radio', { name: 'Output' }).tap();
  await slider(page, 'Mix').focus();

  daemon.child.kill('SIGSTOP');
  await page.getByRole('alert').getByText('No connection').waitFor();
  expect(await page.locator('main').getAttribute('inert')).not.toBeNull();
  await daemon.stop('SIGKILL');

  daemon = await startDaemon({ args: ['--http-port', `${daemon.httpPort}`, '--set', 'cutoff=777'] });
  await eventually(() => shown(page, 'Cutoff')).toBe('777 Hz');
  expect(await page.locator('#alert').innerText()).toBe('');
  await page.keyboard.press('Home');
  await eventually(values).toMatchObject({ mix: 0 });
});
