import { expect, test } from 'vitest';
import { startDaemon } from '../support/daemon.js';
import { until } from '../support/until.js';
import { LAPTOP, shown, slider, useBrowser } from './browser.js';

const open = useBrowser();

test('the panel says why there is no sound, notices a frozen daemon, and finds the next one', async () => {
  const first = await startDaemon();
  const page = await open(first, { screen: LAPTOP });
  await page.locator('#hint').getByText('no such device').waitFor();
  await slider(page, 'Mix').focus();

  first.child.kill('SIGSTOP');
  await page.getByRole('alert').getByText('No connection').waitFor();
  expect(await page.locator('main').getAttribute('inert')).not.toBeNull();
  await first.stop('SIGKILL');

  const second = await startDaemon({ args: ['--http-port', `${first.httpPort}`, '--set', 'cutoff=777'] });
  await until(async () => (await shown(page, 'Cutoff')) === '777 Hz');
  expect(await page.locator('#alert').innerText()).toBe('');
  await page.keyboard.press('Home');
  await until(async () => (await second.status()).parameters.mix === 0);
});

test('a report that crossed a move on the way does not pull the knob back', async () => {
  const daemon = await startDaemon();
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  const page = await open(daemon, {
    prepare: (page) =>
      page.routeWebSocket('**/api/live', (socket) => {
        const server = socket.connectToServer();
        socket.onMessage((message) => void released.then(() => server.send(message)));
      }),
  });
  await slider(page, 'Cutoff').press('End');
  await daemon.cli('set', 'cutoff=100', 'q=9');
  await until(async () => (await shown(page, 'Resonance')) === '9');
  expect(await shown(page, 'Cutoff')).toBe('20 kHz');

  release();
  await until(async () => (await daemon.status()).parameters.cutoff === 20_000);
  await daemon.cli('set', 'cutoff=200');
  await until(async () => (await shown(page, 'Cutoff')) === '200 Hz');
});

test('a page from another origin cannot turn the knobs from a real browser', async () => {
  const [daemon, elsewhere] = await Promise.all([startDaemon(), startDaemon()]);
  // The other pedal's page stands for any site, once its own policy no longer holds it back.
  const page = await open(elsewhere, { screen: { ...LAPTOP, bypassCSP: true } });
  const outcome = await page.evaluate(async (host) => {
    const post = { method: 'POST', mode: 'no-cors', body: '{"q": 9}' } as const;
    await fetch(`http://${host}/api/parameters`, post).catch(() => undefined);
    const socket = new WebSocket(`ws://${host}/api/live`);
    return new Promise((resolve) => (socket.onopen = socket.onerror = ({ type }) => resolve(type)));
  }, `127.0.0.1:${daemon.httpPort}`);
  expect(outcome).toBe('error');
  expect((await daemon.status()).parameters.q).toBe(2);
  await until(() => daemon.logs.some((line) => line.includes('another origin')));
});
