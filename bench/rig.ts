/** The processes that the benchmark starts: JACK, the probe, sallen and whatever loads the host. */

import { type ChildProcess, execFile, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const RATE = 48_000;
export const FRAMES = 64;
export const inProject = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const MAIN = inProject('dist/cli/main.js');
export const SCRATCH = mkdtempSync(join(tmpdir(), 'sallen-bench-'));

const children = new Set<ChildProcess>();
process.on('SIGINT', () => process.exit(130));
process.on('exit', () => {
  for (const child of children) child.kill();
  rmSync(SCRATCH, { recursive: true, force: true });
});
writeFileSync(join(SCRATCH, 'sallen.toml'), '[osc]\nfeedback = "sender"\n');
Object.assign(process.env, {
  JACK_DEFAULT_SERVER: 'sallen-bench',
  JACK_NO_AUDIO_RESERVATION: '1',
  JACK_NO_START_SERVER: '1',
});

export async function run(command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args)).stdout;
}

export function start(
  command: string,
  args: string[],
  options: SpawnOptions = { stdio: 'ignore' },
): ChildProcess {
  const child = spawn(command, args, options);
  children.add(child);
  return child.on('exit', () => children.delete(child));
}

export async function stop(...started: ChildProcess[]): Promise<void> {
  for (const child of started) if (child.kill()) await once(child, 'exit');
}

/** Waits for a JACK port whose name matches, and returns that name. */
export async function port(pattern: RegExp): Promise<string> {
  for (let tries = 0; tries < 100; tries++) {
    const name = (await run('jack_lsp').catch(() => '')).split('\n').find((each) => pattern.test(each));
    if (name) return name;
    await sleep(100);
  }
  throw new Error(`No JACK port like ${pattern} appeared.`);
}

export async function startJack(): Promise<ChildProcess> {
  const server = start('jackd', [
    '-n',
    'sallen-bench',
    '-R',
    '-S',
    '-d',
    'dummy',
    '-r',
    `${RATE}`,
    '-p',
    `${FRAMES}`,
  ]);
  await port(/^system:/);
  return server;
}

/** Times are in microseconds. */
export type Probed = Record<'delayFrames' | 'wrongFrames' | 'p50' | 'p99' | 'max', number>;

export async function probe(seconds: number, ...target: string[]): Promise<Probed> {
  const program = join(SCRATCH, 'probe');
  if (!existsSync(program))
    await run('cc', '-O2', inProject('bench/probe.c'), '-o', program, '-ljack', '-lm');
  return JSON.parse(await run(program, `${seconds}`, ...target)) as Probed;
}

export const SALLEN_PORTS = ['sallen:in_0', 'sallen:out_0'];

export interface Sallen {
  child: ChildProcess;
  oscPort: number;
  httpPort: number;
}

/** Resolves when it logs that it is playing, which is just after the first sound. */
export function startSallen(
  settings: string[],
  nodeArgs: string[] = [],
  more: string[] = [],
  env: NodeJS.ProcessEnv = {},
): Promise<Sallen> {
  const files = [
    '--config',
    join(SCRATCH, 'sallen.toml'),
    '--state-dir',
    mkdtempSync(join(SCRATCH, 'state-')),
  ];
  const flags = [
    ...files,
    '--osc-port',
    '0',
    '--http-port',
    '0',
    ...settings.flatMap((each) => ['--set', each]),
  ];
  const child = start(process.execPath, [...nodeArgs, MAIN, 'run', ...flags, ...more], {
    stdio: ['pipe', 'pipe', 'pipe'],
    cwd: SCRATCH,
    env: { ...process.env, ...env },
  });
  let log = '';
  return new Promise((resolve, reject) => {
    child.on('exit', () => reject(new Error(`sallen ended:\n${log}`)));
    child.stderr?.on('data', (text: Buffer) => {
      log += text.toString();
      const ports = /OSC is on port (\d+).*localhost:(\d+)/.exec(log);
      if (ports && log.includes('"Playing \\"'))
        resolve({ child, oscPort: Number(ports[1]), httpPort: Number(ports[2]) });
    });
  });
}

/** Resolves when its log next has `words`. */
export function logs({ stderr }: ChildProcess, words: string): Promise<void> {
  return new Promise((resolve) => {
    const read = (text: Buffer): void => {
      if (!text.includes(words)) return;
      stderr?.off('data', read);
      resolve();
    };
    stderr?.on('data', read);
  });
}

/** `shared` is the part of `total` that is JACK's own memory, which libjack maps into every client. */
export function residentMb({ pid }: ChildProcess): { total: number; shared: number } {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const [total, shared] = [/VmRSS:\s*(\d+)/, /RssShmem:\s*(\d+)/].map(
    (line) => (Number(line.exec(status)?.[1]) * 1024) / 1e6,
  );
  return { total, shared };
}
