// Runs inside the virtual machine. A tone goes into one input of the loopback card, then into both.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const RATE = 8000;
const FAR_END = [
  '-D',
  'hw:1,1',
  '-q',
  '-t',
  'raw',
  '-f',
  'FLOAT_LE',
  '-c',
  '2',
  '-r',
  `${RATE}`,
  '-B',
  '2000000',
];
const FLAGS = `--device hw:1,0 --rate ${RATE} --frames 512 --periods 4 --set bypass=on`.split(' ');

const daemon = spawn(process.execPath, ['dist/cli/main.js', 'run', ...FLAGS]);
let log = '';
daemon.stderr.on('data', (text) => (log += text));

async function untilInputIs(input) {
  for (;;) {
    const status = await fetch('http://127.0.0.1:8080/api/status').then(
      (answer) => answer.json(),
      () => undefined,
    );
    if (status?.audio.stream?.input === input) return;
    await sleep(250);
  }
}

/** Plays a tone at these peaks until the status names `input`. Returns the peaks that then come out. */
async function play(peaks, input) {
  const second = Float32Array.from(
    { length: 2 * RATE },
    (_, n) => peaks[n & 1] * Math.sin((Math.PI / 4) * (n >> 1)),
  );
  writeFileSync('/tmp/tone', Buffer.concat(Array(180).fill(Buffer.from(second.buffer))));
  const player = spawn('aplay', [...FAR_END, '/tmp/tone']);
  await untilInputIs(input);
  const { stdout } = await promisify(execFile)('arecord', [...FAR_END, '-d', '2'], { encoding: 'buffer' });
  player.kill();
  await once(player, 'exit');
  const heard = new Float32Array(new Uint8Array(stdout).buffer).subarray(2 * RATE);
  return [0, 1].map((side) => heard.reduce((peak, x, n) => ((n & 1) === side ? Math.max(peak, x) : peak), 0));
}

await untilInputIs(null);
const alone = await play([0.001, 0.25], 2);
const both = await play([0.125, 0.25], null);
daemon.kill();
await once(daemon, 'exit');
console.log(`facts ${JSON.stringify({ alone, both, log })}`);
