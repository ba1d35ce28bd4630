import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Status } from '../../src/control/pedal/status.js';
import { type Env, MAIN, run, start } from './process.js';
import { until } from './until.js';

export interface DaemonOptions {
  command?: 'run' | 'demo';
  /** They follow the defaults here, so they win. */
  args?: string[];
  env?: Env;
  /** A command that runs Node in its own place, such as prlimit. */
  prefix?: string[];
  nodeArgs?: string[];
  /** With a server it resolves once the sound is running. Without, once it has found that its device is nowhere. */
  jack?: { env: Env };
  /** Overrides what it waits for before resolving. */
  state?: 'running' | 'waiting';
}

/**
 * The built daemon, on free ports, with a home of its own and no OSC feedback.
 * Inside a test it ends with the test; from a hook, call `stop`.
 */
export async function startDaemon(options: DaemonOptions = {}) {
  const { command = 'run', args = [], prefix = [], nodeArgs = [], jack, state = jack && 'running' } = options;
  const home = mkdtempSync(join(tmpdir(), 'sallen-test-'));
  mkdirSync(join(home, 'sallen'));
  writeFileSync(join(home, 'sallen/sallen.toml'), '[osc]\nfeedback = "off"\n');
  const env = {
    ...{ HOME: home, XDG_CONFIG_HOME: home, XDG_STATE_HOME: join(home, 'state'), XDG_RUNTIME_DIR: home },
    ...(jack?.env ?? { JACK_DEFAULT_SERVER: 'absent' }),
    ...options.env,
  };
  const device = jack || state ? [] : ['--device', 'no such device'];
  const flags = ['--osc-port', '0', '--http-port', '0', ...device, ...args];
  const [program, ...words] = [...prefix, process.execPath, ...nodeArgs, MAIN, command, ...flags];
  const daemon = start(program, words, env);
  const exited = daemon.exited.finally(() => rmSync(home, { recursive: true, force: true }));

  /** The message of each log line so far. */
  const logs: string[] = [];
  let unfinished = '';
  daemon.child.stderr.on('data', (text) => {
    const lines = `${unfinished}${text}`.split('\n');
    unfinished = lines.pop()!;
    logs.push(...lines.map((line) => (line.startsWith('{') ? JSON.parse(line).msg : line)));
  });
  /** The ports change if the daemon starts over. */
  const ports = () => logs.map((line) => /OSC is on port (\d+).*:(\d+)/.exec(line)).findLast(Boolean);
  const alive = () => {
    if (daemon.child.exitCode === null && daemon.child.signalCode === null) return true;
    throw new Error(`The daemon ended:\n${daemon.output.stderr}`);
  };
  const [, oscPort, httpPort] = (await until(() => alive() && ports())).map(Number);
  const status = async () =>
    (await (await fetch(`http://127.0.0.1:${ports()![2]}/api/status`)).json()) as Status;
  // The controls answer, and the state is "waiting", before the first look for a device.
  await until(async () => {
    alive();
    const { audio } = await status();
    return audio.state === (state ?? 'waiting') && audio.reason !== 'Starting.';
  });

  return {
    ...daemon,
    exited,
    env,
    oscPort,
    httpPort,
    logs,
    status,
    /** Runs another sallen command against this daemon. */
    cli: (...words: string[]) => run(process.execPath, [MAIN, ...words, '--http-port', `${httpPort}`], env),
  };
}

export type Daemon = Awaited<ReturnType<typeof startDaemon>>;
