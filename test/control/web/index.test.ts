import { expect, test } from 'vitest';
import { startWeb } from '../../../src/control/web/index.js';
import { eventually, serve } from './served.js';

const BROWSER = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };
const JAVA = 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2';

test('a browser at / gets the panel, which may load nothing from elsewhere nor be framed', async () => {
  const { ask } = await serve();
  const { text, headers } = await ask('/', { headers: BROWSER });
  expect(text).toContain('<title>sallen</title>');
  expect(headers['content-security-policy']).toMatch(/default-src 'self'.*frame-ancestors 'none'/);
});

test.each([{}, { accept: '*/*' }, { accept: 'application/json' }, { accept: JAVA }])(
  'an OSCQuery client at / that sends %j gets the tree',
  async (headers) => {
    const { ask } = await serve();
    expect((await ask('/', { headers })).json).toMatchObject({ FULL_PATH: '/', CONTENTS: { sallen: {} } });
  },
);

test('a client that offers HTTP/2 is answered in HTTP/1.1, under the same checks', async () => {
  const { ask, store } = await serve();
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AAMAAABk' };
  expect((await ask('/sallen/cutoff?VALUE', { headers })).json).toEqual({ VALUE: [1000] });
  expect((await ask('/api/parameters', { headers, body: { q: 9 } })).status).toBe(200);
  const foreign = { ...headers, origin: 'http://pedal.example' };
  expect((await ask('/api/parameters', { headers: foreign, body: { q: 5 } })).status).toBe(403);
  expect(store.get('q')).toBe(9);
});

test('OSCQuery answers its attributes, even to a browser, and its errors', async () => {
  const { ask, oscPort } = await serve();
  expect((await ask('/?HOST_INFO', { headers: BROWSER })).json.OSC_PORT).toBe(oscPort);
  expect((await ask('/sallen/cutoff?VALUE')).json).toEqual({ VALUE: [1000] });
  expect([(await ask('/nowhere')).status, (await ask('/sallen?COLOUR')).status]).toEqual([404, 400]);
});

test.each([
  '/assets/../../package.json',
  '/assets/%2e%2e/cli/main.js',
  '/assets/..%2fcli%2fmain.js',
  '//',
  '/%',
])('the path %s names no file', async (path) => {
  const { ask } = await serve();
  expect((await ask(path)).status).toBe(404);
});

test('a taken port says that another sallen may be running', async () => {
  const { options, port } = await serve();
  await expect(startWeb({ ...options, port })).rejects.toThrow(/taken.*Another sallen.*--http-port/);
});

test('closing waits for neither a WebSocket nor a learn', async () => {
  const { ask, connect, close, mapper } = await serve();
  const { ended } = await connect();
  const learning = expect(ask('/api/learn', { body: { target: 'q', timeout: 600 } })).rejects.toThrow();
  await eventually(() => expect(mapper.learning).toBe('q'));
  await Promise.all([close(), ended, learning]);
  await eventually(() => expect(mapper.learning).toBeNull());
});
