import { Command } from 'commander';
import { afterEach, expect, it, vi } from 'vitest';
import { addDaemonOptions } from '../../src/cli/flags.js';
import { resolveOptions } from '../../src/cli/options.js';

const FULL = 'test/fixtures/config/version-1.toml';

function resolve(config: string, ...args: string[]) {
  const command = addDaemonOptions(new Command()).exitOverride();
  return resolveOptions(command.parse(['--config', config, ...args], { from: 'user' }).opts());
}

afterEach(() => vi.unstubAllEnvs());

it('listens on loopback at the usual ports, and keeps state in the usual place, unless told otherwise', () => {
  vi.stubEnv('XDG_STATE_HOME', '/home/player/state');
  vi.stubEnv('STATE_DIRECTORY', undefined);
  expect(resolve('/dev/null')).toMatchObject({
    osc: { port: 8000 },
    http: { port: 8080 },
    network: { lan: false },
    log: { level: 'info' },
    stateDir: '/home/player/state/sallen',
  });
});

it('lets each flag win over the file, and leaves the rest of the file in force', () => {
  const flags = '--rate 96k --input 1 --osc-port 0 --http-port 9 --lan off --log-level WARN --state-dir /s';
  expect(resolve(FULL, ...flags.split(' '))).toMatchObject({
    audio: { rate: 96_000, input: 1, frames: 64, inputDevice: 'Rocksmith' },
    osc: { port: 0 },
    http: { port: 9 },
    network: { lan: false, allow: ['192.168.1.0/24'] },
    log: { level: 'warn' },
    stateDir: '/s',
  });
});

it("lets --device replace the file's input and output devices", () => {
  const { audio } = resolve(FULL, '--device', 'Scarlett', '--output-device', 'HDMI');
  expect([audio.device, audio.inputDevice, audio.outputDevice]).toEqual(['Scarlett', undefined, 'HDMI']);
});

it('gathers every --set, the last of a parameter winning', () => {
  const { set, network } = resolve(
    '/dev/null',
    '--lan',
    '--set',
    'q=9',
    '--set',
    'Cutoff=1.2k',
    '--set',
    'k=1.5',
  );
  expect([set, network.lan]).toEqual([{ q: 2, cutoff: 1200 }, true]);
});

it.each([
  ['--frames 64.5', '--frames must be a whole number from 16 to 8192'],
  ['--set cutoff=30k', 'cutoff must be a number from 20 to 20000 Hz'],
  ['--device=', '--device is empty'],
  ['--osc-port 8080', 'cannot share port 8080'],
])('refuses %s and says why', (flags, message) => {
  expect(() => resolve('/dev/null', ...flags.split(' '))).toThrow(message);
});
