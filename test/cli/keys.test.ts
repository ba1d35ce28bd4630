import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startDaemon } from '../support/daemon.js';
import { fakeInputs } from '../support/keys.js';
import { scratchDir } from '../support/scratch.js';
import { until } from '../support/until.js';

test('a picked footswitch plays, is remembered, and comes back with a backup after it was dropped', async () => {
  const { env, plug } = fakeInputs();
  const [foot] = [plug('PCsensor FootSwitch'), plug('AT Keyboard')];
  const dir = scratchDir();
  const options = { env, args: ['--state-dir', join(dir, 'state')] };
  const first = await startDaemon(options);
  expect((await first.cli('keys', 'pick', 'foot')).stdout).toMatch(
    /^PCsensor FootSwitch +being read +picked.*\nAT Keyboard +not read/,
  );
  const post = (port: number, route: string, body: unknown) =>
    fetch(`http://127.0.0.1:${port}/api/${route}`, { method: 'POST', body: JSON.stringify(body) });
  await post(first.httpPort, 'mappings/add', { from: 'key b', to: 'bypass' });
  const backup = await (await fetch(`http://127.0.0.1:${first.httpPort}/api/backup`)).json();
  await first.stop();

  const { status, httpPort } = await startDaemon(options);
  foot.press('b');
  await until(async () => (await status()).parameters.bypass === 1);
  expect((await post(httpPort, 'keys/drop', { name: 'AT Keyboard' })).status).toBe(400);
  await post(httpPort, 'keys/drop', { name: 'foot' });
  expect((await status()).keys.devices).toEqual([]);
  await post(httpPort, 'restore', backup);
  expect((await status()).keys.devices).toMatchObject([{ name: 'PCsensor FootSwitch', open: true }]);
});
