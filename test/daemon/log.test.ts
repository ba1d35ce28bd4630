import { readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { startDaemon } from '../support/daemon.js';
import { type Env, MAIN, start } from '../support/process.js';
import { scratchDir, scratchFile } from '../support/scratch.js';
import { until } from '../support/until.js';

/** The log repeats the name of a device that is nowhere. This one would clear a screen and forge a line. */
const DEVICE = 'no\x1b[2J\n<0>such';
const WAITING = 'Waiting for audio. No audio device is named like';

/** The shell's command for a daemon that waits for that device. */
const RUN = 'exec "$NODE" "$MAIN" run --config /dev/null --osc-port 0 --http-port 0 --device "$DEVICE"';

function environment(more: Env = {}): Env {
  const home = scratchDir();
  return {
    ...{ NODE: process.execPath, MAIN, DEVICE, SHELL: '/bin/sh', NO_COLOR: undefined },
    ...{ HOME: home, XDG_STATE_HOME: home, XDG_RUNTIME_DIR: home, JACK_DEFAULT_SERVER: 'absent' },
    ...more,
  };
}

/** What the daemon writes to a terminal from start to end, line by line. */
async function onTerminal(env?: Env): Promise<string[]> {
  // `script` takes seconds to pass a signal on, so the daemon gets it directly.
  const words = ['--quiet', '--return', '--command', `echo $$; ${RUN}`, '/dev/null'];
  const { output, exited } = start('script', words, environment(env));
  await until(() => output.stdout.includes(WAITING));
  process.kill(parseInt(output.stdout), 'SIGTERM');
  expect(await exited).toBe(0);
  return output.stdout.trimEnd().split('\r\n').slice(1);
}

/** LOG is a file, which JOURNAL_STREAM names as systemd would, or misses by `inodesOff`. */
function journalEnvironment(inodesOff = 0n): Env {
  const LOG = scratchFile('journal', '');
  const { dev, ino } = statSync(LOG, { bigint: true });
  return environment({ LOG, JOURNAL_STREAM: `${dev}:${ino + inodesOff}` });
}

/** What the daemon writes to that file from start to end, line by line. */
async function inJournal(inodesOff = 0n): Promise<string[]> {
  const env = journalEnvironment(inodesOff);
  const { stop } = start('sh', ['-c', `${RUN} 2>>"$LOG"`], env);
  await until(() => readFileSync(env.LOG!, 'utf8').includes(WAITING));
  expect(await stop()).toBe(0);
  return readFileSync(env.LOG!, 'utf8').trimEnd().split('\n');
}

describe('piped, the log', () => {
  test('is a JSON object on each line of standard error, down to the last', async () => {
    const { output, stop } = await startDaemon({ args: ['--device', DEVICE] });
    await until(() => output.stderr.includes(WAITING));
    await stop();
    const entries = output.stderr
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
    expect(entries).toContainEqual({ level: 'warn', time, msg: expect.stringContaining(DEVICE) });
    expect(entries).toContainEqual({ level: 'info', time, msg: 'Stopping.' });
    expect(output.stdout).toBe('');
  });

  test('leaves out what is below --log-level', async () => {
    const { output } = start('sh', ['-c', `${RUN} --log-level warn`], environment());
    await until(() => output.stderr.includes(WAITING));
    expect(output.stderr).not.toContain('"info"');
  });

  test('may lose its reader, and the daemon goes on', async () => {
    const { child, status, stop } = await startDaemon();
    child.stderr.destroy();
    child.kill('SIGHUP');
    expect((await status()).parameters.cutoff).toBe(1000);
    expect(await stop()).toBe(0);
  });
});

describe('on a terminal, the log', () => {
  test('has the time, a coloured level and the message', async () => {
    const lines = await onTerminal();
    expect(lines.map((line) => line.replace(/^\d\d:\d\d:\d\d /, 'TIME '))).toContain(
      'TIME \x1b[32minfo \x1b[0m Stopping.',
    );
  });

  test('has no escape with NO_COLOR, not even from a name, whose second line is indented', async () => {
    const text = (await onTerminal({ NO_COLOR: '1' })).join('\n');
    expect(text).toContain(` warn  ${WAITING} "no\ufffd[2J\n    <0>such"`);
    expect(text).not.toContain('\x1b');
  });
});

describe('with JOURNAL_STREAM, the log', () => {
  test('begins each line with its syslog priority, which a name cannot forge', async () => {
    const lines = await inJournal();
    expect(lines).toContain('<6>Stopping.');
    expect(lines.join('\n')).toContain(`<4>${WAITING} "no\ufffd[2J\n<4>    <0>such"`);
    expect(lines.filter((line) => !/^<[46]>/.test(line))).toEqual([]);
  });

  test('gives the priority of an error to the message that ends the daemon', async () => {
    const env = journalEnvironment();
    expect(await start('sh', ['-c', `${RUN} --set cutof=1 2>>"$LOG"`], env).exited).toBe(2);
    expect(readFileSync(env.LOG!, 'utf8')).toMatch(/^<3>sallen: .*cutof/);
  });

  test('is JSON if standard error has been redirected since', async () => {
    expect((await inJournal(1n)).map((line) => JSON.parse(line).msg)).toContain('Stopping.');
  });
});
