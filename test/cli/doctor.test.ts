import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { startDaemon } from '../support/daemon.js';
import { startJack } from '../support/jack.js';
import { type Env, MAIN, run } from '../support/process.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

function doctor(args: string[], env: Env = {}) {
  const flags = ['--config', '/dev/null', '--osc-port', '0', '--http-port', '0', ...args];
  const alone = { XDG_CONFIG_HOME: scratchDir(), JACK_DEFAULT_SERVER: 'absent' };
  return run(process.execPath, [MAIN, 'doctor', ...flags], { ...alone, ...env });
}

async function findings(args: string[], env?: Env) {
  const { status, stdout } = await doctor(['--json', '--no-load', ...args], env);
  return { status, ...Object.fromEntries(JSON.parse(stdout).findings.map((each) => [each.check, each])) };
}

test('with a sound server and free ports, it names the device that would play', async () => {
  const found = await findings([], (await startJack()).env);
  expect(found['audio device']).toMatchObject({
    level: 'ok',
    message: expect.stringContaining('"system" on JACK'),
  });
  for (const check of ['configuration', 'addon', 'OSC port', 'HTTP port'])
    expect(found[check].level).toBe('ok');
});

test('it times the heaviest sound at the rate and period that were asked for, and recommends a buffer', async () => {
  const { stdout } = await doctor(['--device', 'nowhere', '--rate', '8000', '--frames', '96']);
  const [, mean, worst] =
    /load +the heaviest sound takes (\S+) % of a period of 96 frames at 8000 Hz, and (\S+) %/.exec(stdout)!;
  expect(Number(mean)).toBeGreaterThan(0);
  expect(Number(worst)).toBeGreaterThanOrEqual(Number(mean));
  expect(stdout).toMatch(/Recommended: --frames \d+/);
  expect(await findings(['--device', 'nowhere'])).not.toHaveProperty('load');
});

test('a mistake in the configuration comes with the command that opens its line', async () => {
  const path = scratchFile('sallen.toml', '[audio]\ndevise = "x"\n');
  const { status, stdout } = await doctor(['--config', path]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^FAIL +configuration .*Did you mean "device"/);
  expect(stdout).toContain(`$ nano +2 ${path}\n`);
  expect(stdout).toContain('CPU governor');
});

test('ports that other programs hold, and a device that is nowhere, are failures', async () => {
  const udp = createSocket('udp4').bind(0, '127.0.0.1');
  const http = createServer((_request, response) => response.end('{}')).listen(0, '127.0.0.1');
  onTestFinished(() => void [udp.close(), http.close()]);
  await Promise.all([once(udp, 'listening'), once(http, 'listening')]);
  const [oscPort, httpPort] = [udp, http].map((socket) => `${(socket.address() as AddressInfo).port}`);

  expect(
    await findings(['--osc-port', oscPort, '--http-port', httpPort, '--device', 'nowhere']),
  ).toMatchObject({
    status: 1,
    'OSC port': { level: 'fail', remedy: expect.stringContaining(`sport = :${oscPort}`) },
    'HTTP port': { level: 'fail', remedy: expect.stringContaining('--http-port') },
    'audio device': { level: 'fail', message: expect.stringContaining('"nowhere"') },
  });
});

test('ports that sallen itself holds are in order, and it tells why it waits', async () => {
  const { oscPort, httpPort } = await startDaemon();
  expect(await findings(['--osc-port', `${oscPort}`, '--http-port', `${httpPort}`])).toMatchObject({
    'OSC port': { level: 'ok' },
    'HTTP port': { level: 'ok' },
    'audio device': { level: 'fail', message: expect.stringContaining('the running sallen waits') },
  });
});

test('a --preset that would stop `run` is a failure', async () => {
  expect(await findings(['--preset', 'auto-wha', '--state-dir', scratchDir()])).toMatchObject({
    configuration: { level: 'fail', message: expect.stringContaining('Did you mean "auto-wah"?') },
  });
});

test('with no pedal running, it times the buffer that was chosen on the panel', async () => {
  const state = ['--state-dir', scratchDir()];
  const daemon = await startDaemon({ args: state });
  await daemon.cli('audio', '--frames', '64', '--rate', '8000');
  await daemon.stop();
  expect((await doctor(['--device', 'nowhere', ...state])).stdout).toContain('of 64 frames at 8000 Hz');
});
