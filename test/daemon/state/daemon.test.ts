import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { peekState } from '../../../src/daemon/state/format.js';
import { startDaemon } from '../../support/daemon.js';
import { MAIN, run, start } from '../../support/process.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';
import { until } from '../../support/until.js';

it('comes back from SIGKILL with its knobs and presets, under what the flags say', async () => {
  const dir = scratchDir();
  const config = scratchFile('sallen.toml', '[parameters]\ncutoff = 500\nmix = 0.5');
  const args = ['--state-dir', dir, '--config', config];
  const first = await startDaemon({ args });
  await first.cli('set', 'cutoff=777', 'q=9');
  await first.cli('preset', 'save', 'verse');
  await first.stop('SIGKILL');

  const { parameters, preset } = await (await startDaemon({ args: [...args, '--set', 'q=3'] })).status();
  expect(parameters).toMatchObject({ cutoff: 777, q: 3, mix: 0.5 });
  expect(preset?.name).toBe('verse');
});

it('refuses to confirm what the disk will not take, keeps it, and shows the fault until it is written', async () => {
  const dir = scratchDir();
  const daemon = await startDaemon({ args: ['--state-dir', dir] });
  await daemon.cli('preset', 'save', 'intro');
  const limit = (bytes: string) => run('prlimit', ['--pid', `${daemon.pid}`, `--fsize=${bytes}:`]);
  await limit('100');
  expect(await daemon.cli('preset', 'save', 'verse')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('Cannot save the state'),
  });
  const post = async (route: string, fields: object) =>
    (
      await fetch(`http://127.0.0.1:${daemon.httpPort}/api/${route}`, {
        method: 'POST',
        body: JSON.stringify(fields),
      })
    ).status;
  expect([
    await post('mappings/add', { from: 'cc 20', to: 'mix' }),
    await post('setlists/save', { name: 'Friday', songs: [1] }),
    await post('audio/choose', { frames: 256 }),
    await post('parameters', { q: 9 }),
    await post('presets/recall', { name: 'verse' }),
  ]).toEqual([507, 507, 507, 200, 200]);
  const { unsaved, hints } = await daemon.status();
  expect([hints[0], peekState(dir)?.presets.length]).toEqual([unsaved?.message, 1]);

  await limit('unlimited');
  await until(async () => (await daemon.status()).unsaved === null);
  expect(peekState(dir)).toMatchObject({ presets: [{}, { name: 'verse' }], mappings: [{ to: 'mix' }] });
});

it('tells a second daemon on the same state that one is running', async () => {
  const dir = scratchDir();
  const first = await startDaemon({ args: ['--state-dir', dir] });
  const flags = ['--state-dir', dir, '--osc-port', '0', '--http-port', '0', '--device', 'no such device'];
  const { status, stderr } = await run(process.execPath, [MAIN, 'run', ...flags], first.env);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Another sallen is already running')]);
});

it.each([
  ['OSC', 'oscPort', '--osc-port'],
  ['HTTP', 'httpPort', '--http-port'],
] as const)(
  'ends a second daemon on the same %s port, and says that one is running',
  async (name, key, flag) => {
    const first = await startDaemon();
    const flags = ['--state-dir', scratchDir(), '--osc-port', '0', '--http-port', '0', flag, `${first[key]}`];
    expect(await run(process.execPath, [MAIN, 'run', ...flags], first.env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${name} port ${first[key]} is taken. Another sallen may be running`),
    });
  },
);

it('leaves alone a state that it may not read', async () => {
  const path = scratchFile('state.json', readFileSync('test/fixtures/state/version-1.json'));
  chmodSync(path, 0);
  const prefix = process.getuid!() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
  const daemon = await startDaemon({ prefix, args: ['--state-dir', dirname(path)] });
  await daemon.cli('set', 'cutoff=777');
  await daemon.stop();
  expect(daemon.logs.join('\n')).toContain('permission is denied');
  expect(readdirSync(dirname(path))).toEqual(['faults.json', 'state.json']);
});

it('has a whole state on the disk wherever in a save it is stopped', async () => {
  const dir = scratchDir();
  const saveForEver = `
    import { writeState } from './dist/daemon/state/files.js';
    import { formatState, NO_EXTRAS } from './dist/daemon/state/format.js';
    for (let tempo = 1; ; tempo++) {
      const state = { parameters: { tempo }, presets: [], numbers: {}, setlists: [], mappings: [] };
      await writeState(process.argv[1], formatState(state, NO_EXTRAS));
    }`;
  const writer = start(process.execPath, ['--input-type=module', '-e', saveForEver, dir]);
  await until(() => peekState(dir));
  // A stopped process leaves the files as a killed one would, and can go on to the next instant.
  let last = 0;
  for (let instant = 0; instant < 40; instant++) {
    writer.child.kill('SIGSTOP');
    await until(() => readFileSync(join('/proc', `${writer.pid}`, 'stat'), 'utf8').includes(') T '));
    const saves = peekState(dir)?.parameters.tempo ?? NaN;
    expect(saves).toBeGreaterThanOrEqual(last);
    last = saves;
    writer.child.kill('SIGCONT');
    await until(() => (peekState(dir)?.parameters.tempo ?? 0) > saves);
  }
  await writer.stop('SIGKILL');
});
