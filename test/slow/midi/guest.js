// Runs inside the virtual machine: the built daemon, and the means to play it and to look at it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const CONFIG = '/tmp/sallen.toml';
const LIMIT_MS = 180_000;

export const run = async (command, ...args) => (await promisify(execFile)(command, args)).stdout;
export const sallen = (...args) => run(process.execPath, 'dist/cli/main.js', ...args);

export const daemon = { process: undefined, log: '' };

export async function until(condition) {
  const deadline = Date.now() + LIMIT_MS;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (daemon.process.exitCode !== null || daemon.process.signalCode) throw new Error('The daemon ended.');
    if (Date.now() > deadline) throw new Error(`This never came true: ${condition}`);
    await sleep(30);
  }
}

export async function status() {
  const [response] = await once(get('http://127.0.0.1:8080/api/status', { agent: false }), 'response');
  return json(response);
}

export async function post(route, fields) {
  const sent = request(`http://127.0.0.1:8080/api/${route}`, { method: 'POST', agent: false });
  return json((await once(sent.end(JSON.stringify(fields)), 'response'))[0]);
}

/** The first status of which `condition` is true. */
export function statusWhen(condition) {
  const look = async () => {
    const now = await status();
    return (await condition(now)) && now;
  };
  return until(Object.assign(look, { toString: () => String(condition) }));
}

export async function startDaemon(toml) {
  writeFileSync(CONFIG, toml);
  const flags = ['--config', CONFIG, '--state-dir', '/tmp/state', '--device', 'no such device'];
  // An ALSA that knows no card keeps the search for that device from taking an emulated core. PortAudio
  // asserts that there is a default.
  writeFileSync('/tmp/alsa.conf', 'seq.default { type hw } pcm.default { type null }');
  const env = { ...process.env, ALSA_CONFIG_PATH: '/tmp/alsa.conf' };
  daemon.process = spawn(process.execPath, ['dist/cli/main.js', 'run', ...flags], { env });
  daemon.process.stderr.on('data', (text) => (daemon.log += text));
  await until(() => status().catch(() => false));
}

export function reload(toml) {
  writeFileSync(CONFIG, toml);
  daemon.process.kill('SIGHUP');
}

/** The raw end of a virtual cable. What is written there comes out of the sequencer port `Virtual Raw MIDI 0-N`. */
export const cablePath = (cable) => `/dev/snd/midiC0D${cable}`;
export const bytesOf = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

export function send(cable, hex) {
  writeFileSync(cablePath(cable), bytesOf(hex), { flag: 'r+' });
}

/** Pulls the card out and pushes it back in, with no time in between unless `meanwhile` takes some. */
export async function replug(meanwhile) {
  writeFileSync('/sys/bus/platform/drivers/snd_virmidi/unbind', 'snd_virmidi.0');
  await meanwhile?.();
  writeFileSync('/sys/bus/platform/drivers/snd_virmidi/bind', 'snd_virmidi.0');
  await until(() => existsSync(cablePath(3)));
}

/** What the host and the daemon hold. A listing of ports holds a client for an instant, so it looks often. */
export async function resources() {
  const count = (folder) => readdirSync(`/proc/${daemon.process.pid}/${folder}`).length;
  const lines = (file, start) => readFileSync(`/proc/asound/seq/${file}`, 'utf8').split(`\n${start}`).length;
  const least = { clients: Infinity, queues: Infinity, descriptors: Infinity, threads: Infinity };
  for (let look = 0; look < 20; look++) {
    await status();
    const now = {
      clients: lines('clients', 'Client '),
      queues: lines('queues', 'queue '),
      descriptors: count('fd'),
      threads: count('task'),
    };
    for (const key in now) least[key] = Math.min(least[key], now[key]);
    await sleep(30);
  }
  return least;
}
