// Runs inside the virtual machine. Plays each scene in turn, and prints what it saw for sequencer.test.ts.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readFileSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import easymidi from 'easymidi';
import * as guest from './guest.js';

const { daemon, send, status, statusWhen, until } = guest;

const MAP = `
[[map]]
from = "cc 20"
device = "Pedal"
to = "mode"

[[map]]
from = "cc14 1"
to = "mix"

[[map]]
from = "note 36"
to = "sync"

[[map]]
from = "cc 16"
to = "lfo.phase"
mode = "offset"
steps = 180

[[map]]
from = "cc 21"
to = "preset:auto-wah"
hold = "mute"
`;

const opened = (name) => statusWhen(({ midi }) => midi.inputs.some((input) => input.includes(name)));
const heard = (text) => statusWhen(({ lastMessage }) => lastMessage?.message === text);

let marks = 0;

/** Sends a message that does nothing until it arrives: by then the cable works, and is empty. */
function throughCable(cable) {
  const value = ++marks % 128;
  return statusWhen(({ lastMessage }) => {
    if (lastMessage?.message === `cc 119 = ${value} on channel 1`) return true;
    send(cable, `B0 77 ${value.toString(16).padStart(2, '0')}`);
    return false;
  });
}

const SCENES = {
  async everyInput() {
    await opened('0-3');
    await guest.run('amidi', '-p', 'hw:VirMIDI,0', '-S', 'B0 4A 7F');
    send(3, 'BF 47 00');
    const { parameters, audio, midi } = await statusWhen(
      (now) => now.parameters.q + now.parameters.cutoff === 20_000.5,
    );
    return { parameters, audio: audio.state, inputs: midi.inputs };
  },

  async unasked() {
    send(0, `F0 ${'55'.repeat(4000)} F7 FE F1 10 F3 01 F4 F5 F6 F7 F9 FD F0 F7`);
    await throughCable(0);
    send(0, `F0 ${'01'.repeat(600)} B0 01 20 21 01`);
    return (await throughCable(0)).parameters.mix;
  },

  async anotherNumber() {
    const seen = [];
    const squatters = [];
    for (const value of [127, 0]) {
      const pedal = new easymidi.Output('Pedal', true);
      await opened('Pedal');
      pedal.send('cc', { controller: 20, value });
      const { parameters } = await heard(`cc 20 = ${value} on channel 1`);
      seen.push({ port: easymidi.getInputs().find((port) => port.includes('Pedal')), mode: parameters.mode });
      pedal.close();
      squatters.push(new easymidi.Input('Squatter', true));
      await statusWhen(({ midi }) => midi.inputs.length === 4);
    }
    for (const squatter of squatters) squatter.close();
    return seen;
  },

  async virtualPort() {
    const { port } = (await status()).midi;
    await guest.run('aconnect', 'Virtual Raw MIDI 0-1', 'sallen');
    await statusWhen(({ midi }) => midi.inputs.length === 3);
    send(1, '90 24 7F 90 39 40');
    const { parameters, note, lastMessage } = await throughCable(1);
    await guest.run('aconnect', '-d', 'Virtual Raw MIDI 0-1', port);
    await opened('0-1');
    const listed = easymidi.getOutputs().filter((name) => name.endsWith(port));
    const clients = (await guest.run('aconnect', '-l')).match(/(?<=^client \d+: ').*(?=' \[type=user)/gm);
    return { listed, clients, sync: parameters.sync, note, origin: lastMessage.origin };
  },

  async learn() {
    const learning = guest.sallen('learn', 'band', '--timeout', '300');
    await statusWhen((now) => now.learning === 'band');
    send(2, 'B2 04 40 04 60 04 74 04 30 04 0D');
    const printed = await learning;
    send(2, 'B2 04 74');
    return { printed, band: (await throughCable(2)).parameters.band };
  },

  async twins() {
    const boxes = [new easymidi.Output('Box', true), new easymidi.Output('Box', true)];
    await statusWhen(({ midi }) => midi.inputs.length === 6);
    const turn = (box, ...values) => values.forEach((value) => box.send('cc', { controller: 17, value }));
    for (const [at, target] of ['mode', 'mix'].entries()) {
      const learning = guest.post('learn', { target, timeout: 300 });
      await statusWhen((now) => now.learning === target);
      turn(boxes[at], 0, 30, 60, 90, 127);
      await learning;
    }
    turn(boxes[0], 127);
    await heard('cc 17 = 127 on channel 1');
    turn(boxes[1], 0);
    const { parameters } = await heard('cc 17 = 0 on channel 1');
    for (const box of boxes) box.close();
    await statusWhen(({ midi }) => midi.inputs.length === 4);
    return parameters;
  },

  async switchWithNoRelease() {
    const learning = guest.post('learn', { target: 'bypass', timeout: 300 });
    const { learnPrompt } = await statusWhen((now) => now.learning === 'bypass');
    send(0, 'B0 16 7F');
    await learning;
    const states = [];
    for (let press = 0; press < 4; press++) {
      send(0, 'B0 16 7F');
      states.push((await throughCable(0)).parameters.bypass);
    }
    return { learnPrompt, states };
  },

  async longPress() {
    send(0, 'B0 15 7F');
    await statusWhen(({ parameters }) => parameters.mute === 1);
    send(0, 'B0 15 00');
    const long = (await throughCable(0)).preset;
    send(0, 'B0 15 7F 15 00');
    return { long, short: (await throughCable(0)).preset };
  },

  async mpe() {
    const before = (await status()).parameters.cutoff;
    send(3, 'B0 65 00 64 06 06 0F 91 3C 64 E1 00 48 E0 00 00 B1 4A 00');
    const { note, parameters } = await throughCable(3);
    return { note, cutoffs: [before, parameters.cutoff] };
  },

  async clock() {
    const cable = openSync(guest.cablePath(0), 'w');
    const pulses = setInterval(() => writeSync(cable, guest.bytesOf('F8')), 50);
    const running = await statusWhen(({ parameters, midi }) => parameters.tempo !== 120 && midi.clock);
    clearInterval(pulses);
    closeSync(cable);
    const stopped = await statusWhen(({ midi }) => midi.clock === null);
    return { source: running.midi.clock, tempo: stopped.parameters.tempo };
  },

  async flood() {
    const cable = openSync(guest.cablePath(0), 'w');
    // Faster than any cable, and than the kernel's buffer can take: some of these are lost on the way.
    for (let i = 0; i < 200; i++) writeSync(cable, guest.bytesOf('B0 4A 10 B0 4A 70'.repeat(50)));
    closeSync(cable);
    await until(() => !/Cells in use *: *[1-9]/.test(readFileSync('/proc/asound/seq/clients', 'utf8')));
    send(0, 'C0 02');
    return (await throughCable(0)).preset;
  },

  async stall() {
    const queued = () => readFileSync('/proc/asound/seq/clients', 'utf8').match(/(?<=Cells in use *: *)\d+/g);
    const tasks = `/proc/${daemon.process.pid}/task`;
    daemon.process.kill('SIGSTOP');
    await until(() =>
      readdirSync(tasks).every((id) => /\) T /.test(readFileSync(`${tasks}/${id}/stat`, 'utf8'))),
    );
    for (let sent = 100; sent <= 1900; sent += 100) {
      send(0, 'B0 47 10'.repeat(99) + (sent < 1900 ? 'B0 47 10' : 'B0 47 7F'));
      // The cable itself holds little.
      await until(() => queued().some((count) => count >= sent));
    }
    daemon.process.kill('SIGCONT');
    return (await throughCable(0)).parameters.q;
  },

  async loop() {
    const echo = spawn('sh', ['-c', `exec tee ${guest.cablePath(1)} <${guest.cablePath(1)}`]);
    let sent = '';
    echo.stdout.on('data', (bytes) => (sent += bytes.toString('hex')));
    await until(() => /Input 0\n.*\n *Owner/.test(readFileSync('/proc/asound/card0/midi1', 'utf8')));
    guest.reload(`[midi]\nfeedback = "MIDI 0-1"\n${MAP}`);
    // The cable uses running status. The whole state ends with bypass and CC 11. The ring lands on its middle.
    await until(() => /50000b..$/.test(sent));
    sent = '';
    send(2, 'B0 10 7F B0 10 5B');
    await until(() => sent.endsWith('1040'));
    echo.kill();
    await once(echo, 'close');
    const { parameters, midi } = await throughCable(1);
    return { phase: parameters['lfo.phase'], feedback: midi.feedback, inputs: midi.inputs.length };
  },

  async replugs() {
    guest.reload(`[midi]\ninputs = "MIDI 0-2"\nfeedback = "MIDI 0-2"\n${MAP}`);
    await statusWhen(({ midi }) => midi.inputs.length === 1 && midi.feedback[0]?.includes('0-2'));
    const before = await guest.resources();
    let slowestMs = 0;
    for (let i = 0; i < 100; i++) {
      // Most return at once under the same number. Some stay away, and some go again while being opened.
      if (i % 5 === 0) await guest.replug().then(() => sleep(3 * i));
      await guest.replug(i % 10 === 1 ? () => statusWhen(({ midi }) => midi.inputs.length === 0) : undefined);
      const startMs = Date.now();
      await throughCable(2);
      slowestMs = Math.max(slowestMs, Date.now() - startMs);
    }
    await statusWhen(({ midi }) => midi.feedback.length === 1);
    send(2, 'B2 04 0D');
    const { band } = (await throughCable(2)).parameters;
    return { before, after: await guest.resources(), band, slowestMs };
  },

  async exit() {
    daemon.process.kill('SIGTERM');
    return (await once(daemon.process, 'exit'))[0];
  },
};

try {
  await guest.startDaemon(MAP);
  for (const [name, scene] of Object.entries(SCENES)) {
    console.log(`scene ${name} ${JSON.stringify(await scene())}`);
  }
} catch (error) {
  console.log(error, daemon.log.slice(-2000), JSON.stringify((await status().catch(String)).lastMessage));
  process.exit(1);
}
process.exit(0);
