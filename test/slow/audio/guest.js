// Runs inside the virtual machine, and prints what the built daemon did with the loopback card as JSON.
// What is played into one of the card's two devices is captured by the other. sallen has device 0.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const cycles = Number(process.argv[2]);
const RATE = 8000;
const FORMAT = ['-q', '-t', 'raw', '-f', 'FLOAT_LE', '-c', '2', '-r', `${RATE}`, '-B', '2000000'];
const MAIN = 'dist/cli/main.js';
const run = (command, ...args) => promisify(execFile)(command, args, { encoding: 'buffer' });

async function until(condition) {
  while (!(await condition())) await sleep(100);
}

function startDaemon(...flags) {
  const child = spawn(process.execPath, [MAIN, 'run', '--rate', `${RATE}`, ...flags]);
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
  return { pid: child.pid, logs, stop };
}

/** The gain of a 1 kHz tone through the card, as the median over short stretches: emulation has xruns. */
async function gain(card) {
  const tone = Float32Array.from(
    { length: 2 * 30 * RATE },
    (_, n) => 0.5 * Math.sin((Math.PI / 4) * (n >> 1)),
  );
  writeFileSync('/tmp/tone', tone);
  const player = spawn('aplay', ['-D', `hw:${card},1`, ...FORMAT, '/tmp/tone']);
  await until(() => readFileSync(`/proc/asound/card${card}/pcm1p/sub0/status`, 'utf8').includes('RUNNING'));
  const { stdout } = await run('arecord', '-D', `hw:${card},1`, ...FORMAT, '-d', '3');
  player.kill();
  await once(player, 'exit');
  const heard = new Float32Array(new Uint8Array(stdout).buffer);
  const levels = Array.from({ length: heard.length / 160 }, (_, n) =>
    Math.hypot(...heard.subarray(160 * n, 160 * (n + 1))),
  );
  return levels.sort((a, b) => a - b)[levels.length >> 1] / Math.sqrt(80) / 0.5;
}

function held(pid) {
  const [descriptors, threads] = ['fd', 'task'].map((kind) => readdirSync(`/proc/${pid}/${kind}`).length);
  return {
    descriptors,
    threads,
    kb: Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]),
  };
}

const facts = {};

const hogs = Array.from({ length: 8 }, () => spawn('arecord', ['-D', 'hw:1,0', ...FORMAT, '/dev/null']));
await until(() => readFileSync('/proc/asound/card1/pcm0c/sub7/status', 'utf8').includes('RUNNING'));
let daemon = startDaemon('--device', 'hw:1,0', '--frames', '512', '--periods', '4', '--set', 'q=0.5');
facts.busy = await daemon.logs(/Waiting/);
for (const hog of hogs) hog.kill();
await daemon.logs(/Playing \\"/);
facts.gain = await gain(1);

for (let cycle = 0; cycle < cycles; cycle++) {
  await run('unplug', 'audio');
  await daemon.logs(/has gone/);
  // With the MIDI card out of the way, the sound card returns as card 0.
  if (cycle === 0) await run('unplug', 'midi');
  await run('replug', 'audio');
  facts.returned = await daemon.logs(/Playing \\"/);
  facts.after = held(daemon.pid);
  if (cycle === 1) facts.before = facts.after;
}
facts.gainAfter = await gain(0);
facts.status = await daemon.stop();

// The far end of the cable fixes its rate.
const farEnd = spawn('aplay', ['-D', 'hw:0,1', ...FORMAT, '-r', '44100', '/dev/zero']);
await until(() => readFileSync('/proc/asound/card0/pcm1p/sub0/status', 'utf8').includes('RUNNING'));
daemon = startDaemon('--input-device', 'hw:0,0', '--output-device', 'hw:0,1', '--frames', '64');
facts.wrongRate = await daemon.logs(/Waiting/);
farEnd.kill();
facts.small = await daemon.logs(/Playing \\"/);
facts.hardware = ['pcm0c', 'pcm1p'].map((pcm) =>
  readFileSync(`/proc/asound/card0/${pcm}/sub0/hw_params`, 'utf8'),
);
await daemon.stop();

console.log(`facts ${JSON.stringify(facts)}`);
