// What the scripts that run inside the virtual machine share: the built daemon, and the loopback card's far end.
// What is played into one of that card's two devices is captured by the other.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const RATE = 8000;
export const FORMAT = ['-q', '-t', 'raw', '-f', 'FLOAT_LE', '-c', '2', '-r', `${RATE}`, '-B', '2000000'];
export const MAIN = 'dist/cli/main.js';
export const run = (command, ...args) => promisify(execFile)(command, args, { encoding: 'buffer' });

export async function until(condition, everyMs = 100) {
  while (!(await condition())) await sleep(everyMs);
}

export function startDaemon(flags, env = {}) {
  const child = spawn(process.execPath, [MAIN, 'run', ...flags], { env: { ...process.env, ...env } });
  const lines = [];
  child.stderr.on('data', (text) => {
    process.stderr.write(text);
    lines.push(...`${text}`.trim().split('\n'));
  });
  /** Resolves to the next line that matches. */
  const logs = async (pattern) => {
    await until(() => lines.some((line) => pattern.test(line)));
    return lines.splice(0, lines.findIndex((line) => pattern.test(line)) + 1).at(-1);
  };
  const stop = async () => child.kill() && (await once(child, 'exit'))[0];
  const says = async (pattern) => JSON.parse(await logs(pattern)).msg;
  return { pid: child.pid, logs, says, stop };
}

/** GETs without `fields`, and POSTs with them. */
export async function api(path, fields) {
  const post = fields && { method: 'POST', body: JSON.stringify(fields) };
  return (
    await fetch(`http://127.0.0.1:8080/api/${path}`, { ...post, headers: { connection: 'close' } })
  ).json();
}

/** Plays a file into the far end, which fixes the format and the rate of the near end's input. Returns how to stop. */
export async function feed(card, file, ...flags) {
  const player = spawn('aplay', ['-D', `hw:${card},1`, ...FORMAT, ...flags, file]);
  await until(() => readFileSync(`/proc/asound/card${card}/pcm1p/sub0/status`, 'utf8').includes('RUNNING'));
  return () => player.kill() && once(player, 'exit');
}

/** The gain of a 1 kHz tone through the card, as the median over short stretches: emulation has xruns. */
export async function gain(card) {
  const tone = Float32Array.from(
    { length: 2 * 60 * RATE },
    (_, n) => 0.5 * Math.sin((Math.PI / 4) * (n >> 1)),
  );
  writeFileSync('/tmp/tone', tone);
  const stop = await feed(card, '/tmp/tone');
  const { stdout } = await run('arecord', '-D', `hw:${card},1`, ...FORMAT, '-d', '3');
  await stop();
  const heard = new Float32Array(new Uint8Array(stdout).buffer);
  const levels = Array.from({ length: heard.length / 160 }, (_, n) =>
    Math.hypot(...heard.subarray(160 * n, 160 * (n + 1))),
  );
  return levels.sort((a, b) => a - b)[levels.length >> 1] / Math.sqrt(80) / 0.5;
}
