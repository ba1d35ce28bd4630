// Runs in power-cut.test.ts's guest, with the second serial port as its standard input and output. It starts the
// installed daemon, and turns a knob and saves a preset until the power goes. It prints:
//   ready                   until it is told to go on. The data disk is untouched so far
//   found JSON              what the state opened as
//   step N SECONDS INODE .  the cutoff is set to N at that time. The inode is the state's, which each save replaces
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

const FOLDER = '/mnt/sallen';

async function api(route, fields) {
  const sent = request(`http://127.0.0.1:8080/api/${route}`, { method: fields ? 'POST' : 'GET' });
  const [response] = await once(sent.end(JSON.stringify(fields)), 'response');
  if (response.statusCode !== 200) throw new Error(JSON.stringify(await json(response)));
  return json(response);
}

const calling = setInterval(() => console.log('ready'), 200);
await once(process.stdin, 'data');
clearInterval(calling);

execFileSync('/usr/bin/mount', ['-t', 'ext4', '/dev/vdb', '/mnt']);
const daemon = spawn('/usr/bin/sallen', ['run', '--state-dir', FOLDER, '--device', 'absent']);
let log = '';
daemon.on('exit', () => {
  throw new Error(`The daemon ended:\n${log}`);
});
daemon.stderr.on('data', (text) => (log += text));
while (!log.includes('Waiting for audio')) await sleep(100);

const { parameters, presets } = await api('status');
let { cutoff } = parameters;
console.log(`found ${JSON.stringify({ cutoff, presets: presets.map(({ name }) => name), log })}`);

for (;;) {
  const inode = statSync(`${FOLDER}/state.json`, { throwIfNoEntry: false })?.ino ?? 0;
  console.log(`step ${++cutoff} ${performance.now() / 1000} ${inode} .`);
  await api('parameters', { cutoff });
  if (cutoff % 10 === 0) await api('presets/save', { name: 'take' });
  await sleep(40);
}
