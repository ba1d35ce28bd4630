// Runs inside the virtual machine. alsactl gives the loopback card the controls of other cards, under the names,
// ranges and first values that their drivers have. They are the kernel's own controls, but change no sound.
import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { api, MAIN, RATE, run, startDaemon } from '../slow/audio/pedal.js';
import { startDesktop, text, waitFor } from './desktop-session.js';

const word = (number) => (number >>> 0).toString(16).padStart(8, '0');
const volume = (value, most, lowestDb, stepDb) => [
  value,
  `type INTEGER range '0 - ${most}' tlv '${[1, 8, 100 * lowestDb, 100 * stepDb].map(word).join('')}'`,
];
const toggle = (isOn) => [isOn, 'type BOOLEAN'];

const CARDS = {
  usb: {
    'PCM Playback Volume': volume(128, 128, -128, 1),
    'PCM Playback Switch': toggle(true),
    'Direct Monitor Playback Enum': ['Mono', 'type ENUMERATED item.0 Off item.1 Mono item.2 Stereo'],
    'Line In 1-2 Phantom Power Capture Switch': toggle(false),
  },
  audioInjector: {
    'Master Playback Volume': volume(121, 127, -121, 1),
    'Capture Volume': volume(23, 31, -34.5, 1.5),
    'Line Capture Switch': toggle(false),
    'Mic Capture Switch': toggle(false),
    'Output Mixer HiFi Playback Switch': toggle(false),
  },
};
const FLAGS = `--rate ${RATE} --frames 512 --set bypass=on`.split(' ');
const PEDAL = { SALLEN_SHUTDOWN_SOCKET: '/run/none' };
/** Long enough for the daemon to act, if it were going to. */
const WATCH_MS = 8000;

/** As udev does with a card of which nothing is stored. */
async function plug(name) {
  await run('unplug', 'audio');
  await run('replug', 'audio');
  const controls = Object.entries(CARDS[name]).map(
    ([control, [value, about]], n) =>
      `control.${900 + n} { iface MIXER name '${control}' value.0 ${value} value.1 ${value}
        comment { access 'read write user' count 2 ${about} } }`,
  );
  writeFileSync('/tmp/card.state', `state.Loopback { ${controls.join('\n')} }`);
  await run('alsactl', '--no-init-fallback', '--file', '/tmp/card.state', 'restore', 'Loopback');
  // Its status is 99 for a card that it knows nothing about.
  await run('alsactl', 'init', 'Loopback').catch(() => undefined);
}

async function mixer() {
  const all = (await text('amixer', '-c', 'Loopback', 'contents')).matchAll(
    /MIXER,name='(.*)'[^]*?: values=(\w+)/g,
  );
  return Object.fromEntries([...all].map(([, name, value]) => [name, value]));
}

async function play(state, env, device = 'hw:Loopback,0') {
  const daemon = startDaemon([...FLAGS, '--device', device, '--state-dir', `/tmp/${state}`], env);
  await daemon.logs(/Playing/);
  return daemon;
}

async function doctor(...flags) {
  const { stdout } = await run(process.execPath, MAIN, 'doctor', '--json', '--no-load', ...flags).catch(
    (failed) => failed,
  );
  return JSON.parse(stdout).findings.filter(({ check }) => check === 'mixer');
}

const after = (ms) => sleep(ms).then(mixer);
const untilPcm = (value) =>
  waitFor(`PCM at ${value}`, async () => (await mixer())['PCM Playback Volume'] === value);
const facts = {};
mkdirSync('/var/lock', { recursive: true });

await plug('usb');
facts.found = await mixer();
const events = spawn('stdbuf', ['-oL', 'alsactl', 'monitor', 'hw:Loopback']);
let moves = '';
events.stdout.on('data', (lines) => (moves += lines));
let daemon = await play('pedal', PEDAL);
await untilPcm('128');
facts.firstSight = { ...(await mixer()), steps: moves.split('PCM Playback Volume').length - 1 };
events.kill();
await run('amixer', '-c', 'Loopback', 'cset', 'name=PCM Playback Volume', '122');
facts.turnedDown = await after(WATCH_MS);
await daemon.stop();
daemon = await play('pedal', PEDAL);
facts.restarted = await after(WATCH_MS);
await plug('usb');
await untilPcm('122');
facts.replugged = await after(WATCH_MS);
await daemon.stop();

await plug('usb');
cpSync('test/compat/releases/0.2.0/state.json', '/tmp/upgraded/state.json');
daemon = await play('upgraded', PEDAL);
facts.upgraded = { ...(await after(WATCH_MS)), hints: (await api('status')).hints };
await daemon.stop();

await plug('audioInjector');
writeFileSync('/tmp/hat.toml', '[audio]\ndevice = "hw:Loopback,0"\n');
facts.doctorAlone = await doctor('--config', '/tmp/hat.toml');
daemon = await play('hat');
facts.unasked = await after(WATCH_MS);
facts.doctor = await doctor();
await run(process.execPath, MAIN, 'audio', '--mend');
facts.hat = await mixer();
await daemon.stop();

await plug('usb');
await startDesktop();
daemon = await play('desktop', {}, 'Built-in');
facts.desktop = (await api('audio')).mixer.faults;
facts.desktopMended = { ...(await api('audio/mend', {})).mixer, ...(await after(3000)) };
facts.stored = await text('sh', '-c', 'cat /tmp/home/.local/state/wireplumber/default-routes');
await daemon.stop();
console.log(`facts ${JSON.stringify(facts)}`);
