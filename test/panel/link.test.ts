import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { until } from '../support/until.js';
import { call, eventually, shown, slider, useBrowser } from './browser.js';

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
    page.routeWebSocket('**/api/live', (socket) => {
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

test('a page whose first WebSocket is refused says so, and goes on trying', async () => {
  let isRefused = true;
  const prepare = async (page: Page) => {
    await page.routeWebSocket('**/api/live', (socket) =>
      isRefused ? socket.close() : socket.connectToServer(),
    );
    await page.goto(`http://127.0.0.1:${daemon.httpPort}/`);
    await page.getByRole('alert').getByText('No connection').waitFor();
    isRefused = false;
  };
  const page = await open(daemon, { prepare });
  expect(await page.locator('#alert').innerText()).toBe('');
});

// It comes last, since it ends the daemon.
test('the panel says why there is no sound, notices a frozen daemon, and finds the next one', async () => {
  const page = await open(daemon);
  await page.locator('#hint').getByText('no such device').waitFor();
  expect(await page.locator('#hint').innerText()).not.toContain('sallen devices');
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
