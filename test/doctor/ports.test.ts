import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { checkPort } from '../../src/doctor/ports.js';

test('a web server on the OSC port is a warning, since the pedal plays over UDP', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  expect(await checkPort('OSC', port, false)).toMatchObject({
    level: 'warn',
    message: expect.stringContaining('UDP only'),
  });
  expect((await checkPort('HTTP', port, false)).level).toBe('fail');
});
