// Runs inside the virtual machine, and prints what the built daemon did with the loopback card as JSON.
// sallen has the card's device 0.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { FORMAT, gain, RATE, run, startDaemon, until } from './pedal.js';
import { settle } from './settling.js';

const cycles = Number(process.argv[2]);
const AT_RATE = ['--rate', `${RATE}`];

function held(pid) {
  const [descriptors, threads] = ['fd', 'task'].map((kind) => readdirSync(`/proc/${pid}/${kind}`).length);
  return {
    descriptors,
    threads,
    kb: Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]),
  };
}

const facts = { held: [] };

const hogs = Array.from({ length: 8 }, () => spawn('arecord', ['-D', 'hw:1,0', ...FORMAT, '/dev/null']));
await until(() => readFileSync('/proc/asound/card1/pcm0c/sub7/status', 'utf8').includes('RUNNING'));
let daemon = startDaemon([
  ...AT_RATE,
  '--device',
  'hw:1,0',
  '--frames',
  '512',
  '--periods',
  '4',
  '--set',
  'q=0.5',
]);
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
  facts.held.push(held(daemon.pid));
}
facts.gainAfter = await gain(0);
facts.status = await daemon.stop();

// The far end of the cable fixes its rate.
const farEnd = spawn('aplay', ['-D', 'hw:0,1', ...FORMAT, '-r', '44100', '/dev/zero']);
await until(() => readFileSync('/proc/asound/card0/pcm1p/sub0/status', 'utf8').includes('RUNNING'));
daemon = startDaemon([...AT_RATE, '--input-device', 'hw:0,0', '--output-device', 'hw:0,1', '--frames', '64']);
facts.wrongRate = await daemon.logs(/Waiting/);
farEnd.kill();
facts.small = await daemon.logs(/Playing \\"/);
facts.hardware = ['pcm0c', 'pcm1p'].map((pcm) =>
  readFileSync(`/proc/asound/card0/${pcm}/sub0/hw_params`, 'utf8'),
);
await daemon.stop();

facts.settling = await settle(0);

console.log(`facts ${JSON.stringify(facts)}`);
