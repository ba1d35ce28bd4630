/** A built sallen of any release, seen from outside. Nothing here imports from src. */

import { createSocket } from 'node:dgram';
import { on } from 'node:events';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { message, parse, type Value } from '../control/osc/wire.js';
import { type Env, run, start } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';
import { until } from '../support/until.js';
import type { JsonObject } from './compare.js';

/** The released fields that the probes find their way by. */
export interface Status {
  parameters: Record<string, number>;
  preset: { name: string; number: number; edited: boolean } | null;
  presets: { number: number; name: string; source: string; description?: string }[];
  mappings: (JsonObject & { from: string; to: string; source: string })[];
  audio: { state: string; reason: string | null };
  meters: { input: number[]; output: number[] };
  learning: string | null;
  note: number | null;
  sweep: JsonObject;
  setlist: JsonObject | null;
  setlists: JsonObject[];
  keys: { devices: JsonObject[] };
}

/** Files to copy into the user's home. */
export interface UserFiles {
  config?: string;
  state?: string;
  /** Goes beside the state, under its own name. */
  beside?: string;
}

/** Only ends a wait for something that never comes. */
export const PATIENCE_MS = 90_000;
/** With this header, as a proxy sends it, a caller counts as another host. */
export const FROM_ELSEWHERE = { 'x-forwarded-for': '192.168.1.30' };
const FREE_PORTS = ['--osc-port', '0', '--http-port', '0'];
const NO_DEVICE = ['--device', 'no such device'];
const QUIET_CONFIG = 'version = 1\n[osc]\nfeedback = "off"\n';

/** A user of the build in the folder `root`, with a home that lasts as long as the test. */
export function createUser(root: string, files: UserFiles = {}, extraEnv: Env = {}) {
  const home = scratchDir();
  const [configPath, statePath] = ['config/sallen/sallen.toml', 'state/sallen/state.json'].map((path) => {
    mkdirSync(join(home, path, '..'), { recursive: true });
    return join(home, path);
  });
  if (files.config) copyFileSync(files.config, configPath);
  else writeFileSync(configPath, QUIET_CONFIG);
  if (files.state) copyFileSync(files.state, statePath);
  if (files.beside) copyFileSync(files.beside, join(statePath, '..', basename(files.beside)));
  // With SALLEN_INPUT_ROOT it sees none of this host's keyboards and LEDs.
  const env = {
    ...{ HOME: home, XDG_CONFIG_HOME: join(home, 'config'), XDG_STATE_HOME: join(home, 'state') },
    ...{ XDG_RUNTIME_DIR: home, JACK_DEFAULT_SERVER: 'absent', SALLEN_INPUT_ROOT: home },
    ...{ DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${home}/absent`, ...extraEnv },
  };
  const main = join(root, 'dist/cli/main.js');
  const cli = (...words: string[]) => run(process.execPath, [main, ...words], env);
  return { home, configPath, statePath, env, main, cli };
}

export type User = ReturnType<typeof createUser>;

/** The type tags of an OSC message, such as "ff". */
export function tagsOf(packet: Buffer): string {
  const start = packet.indexOf(',', packet.indexOf(0)) + 1;
  return packet.toString('latin1', start, packet.indexOf(0, start));
}

function connectOsc(port: number) {
  const socket = createSocket('udp4');
  onTestFinished(() => void socket.close());
  const packets = on(socket, 'message', { signal: AbortSignal.timeout(PATIENCE_MS) });
  /** Resolves once the daemon has acted on the message, with its answer if it gave one. */
  const play = async (address: string, ...args: Value[]): Promise<Buffer | undefined> => {
    // Messages are obeyed in order, so the answer to a second one shows that the first is done.
    const marker = address === '/sallen/q' ? '/sallen/mix' : '/sallen/q';
    for (const packet of [message(address, ...args), message(marker)]) socket.send(packet, port, '127.0.0.1');
    for (let answer: Buffer | undefined; ;) {
      const [packet] = (await packets.next()).value as [Buffer];
      if (parse(packet).address === marker) return answer;
      answer = packet;
    }
  };
  return { play };
}

/** Runs the daemon until the test ends. */
export async function launch(user: User, flags: string[] = NO_DEVICE) {
  const { child, output, stop } = start(
    process.execPath,
    [user.main, 'run', ...FREE_PORTS, ...flags],
    user.env,
  );
  const ports = await until(() => {
    if (child.exitCode !== null) throw new Error(`The daemon ended:\n${output.stderr}`);
    return /OSC is on port (\d+).*?:(\d+)/.exec(output.stderr);
  });
  const [, oscPort, httpPort] = ports.map(Number);
  const url = `http://127.0.0.1:${httpPort}`;
  /** GETs without `fields`, and POSTs with them. */
  const request = (path: string, fields?: object, headers: Record<string, string> = {}) =>
    fetch(url + path, { headers, ...(fields && { method: 'POST', body: JSON.stringify(fields) }) });
  const call = async <T = JsonObject>(path: string, fields?: object) => {
    const response = await request(path, fields);
    if (!response.ok) throw new Error(`${path} answers ${response.status}: ${await response.text()}`);
    return (await response.json()) as T;
  };
  const status = () => call<Status>('/api/status');
  const osc = connectOsc(oscPort);
  return {
    url,
    oscPort,
    request,
    call,
    status,
    osc,
    stop,
    parameters: async () => (await status()).parameters,
    cli: (...words: string[]) => user.cli(...words, '--http-port', `${httpPort}`),
    /** Sweeps an OSC fader as soon as learn waits for one. */
    async teach(address: string) {
      await until(async () => (await status()).learning);
      for (const position of [0.125, 0.25, 0.5, 0.75, 0.875]) await osc.play(address, position);
    },
  };
}

export type Daemon = Awaited<ReturnType<typeof launch>>;
