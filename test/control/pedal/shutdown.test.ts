// The socket here is the test's own. test/slow/systemd switches a guest off through the real one.
import { writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { shutDown, shutdownStatus } from '../../../src/control/pedal/shutdown.js';
import { startDaemon } from '../../support/daemon.js';
import { run } from '../../support/process.js';
import { listenForShutdown } from '../../support/shutdown.js';
import { until } from '../../support/until.js';

afterEach(() => void vi.unstubAllEnvs());

test('a daemon that is not the system service cannot switch off, and says what can', () => {
  vi.stubEnv('SALLEN_SHUTDOWN_SOCKET', undefined);
  expect(shutdownStatus()).toEqual({
    allowed: false,
    trouble: { cause: 'no-service' },
    reason: expect.stringContaining('service install'),
  });
  expect(shutDown).toThrow('sudo sallen service install');
});

test('the right goes with the socket', async () => {
  const host = await listenForShutdown();
  vi.stubEnv('SALLEN_SHUTDOWN_SOCKET', host.env.SALLEN_SHUTDOWN_SOCKET);
  expect(shutdownStatus()).toEqual({ allowed: true, reason: null });
  host.close();
  // Masking the unit leaves the file behind.
  writeFileSync(host.env.SALLEN_SHUTDOWN_SOCKET, '');
  expect(shutdownStatus().allowed).toBe(false);
  expect(shutDown).toThrow('sallen-shutdown.socket');
});

test.each([
  ['', 'no answer'],
  ['never\n', 'never'],
])('a host that answers %j is not reported as switching off', async (answer, cause) => {
  vi.stubEnv('SALLEN_SHUTDOWN_SOCKET', (await listenForShutdown(answer)).env.SALLEN_SHUTDOWN_SOCKET);
  await expect(shutDown()).rejects.toThrow(`did not agree to switch off (${cause})`);
});

test('the command switches off, and neither OSC nor a link does', async () => {
  const host = await listenForShutdown();
  const daemon = await startDaemon({ env: host.env });
  expect((await daemon.status()).shutdown.allowed).toBe(true);

  await run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, '/sallen/shutdown', 'f', '1']);
  await run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, '/sallen/shut*', 'f', '1']);
  await until(async () => (await daemon.status()).osc.unknown === 2);
  expect((await fetch(`http://127.0.0.1:${daemon.httpPort}/api/shutdown`)).ok).toBe(false);
  expect(host.requests).toEqual([]);

  const { status, stdout } = await daemon.cli('shutdown', '--json');
  expect([status, JSON.parse(stdout)]).toEqual([0, { accepted: true }]);
  expect(host.requests).toEqual(['shutdown\n']);
});
