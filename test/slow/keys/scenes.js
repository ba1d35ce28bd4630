// Runs inside the virtual machine. It plays the built daemon through uinput, and prints what it saw.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { daemon, post, reload, startDaemon, status, statusWhen, until } from '../midi/guest.js';

const [A, B, Q, PAGE_UP, PAGE_DOWN] = [30, 48, 16, 104, 109];
const CONFIG = `[log]\nlevel = "debug"
[[map]]\nfrom = "key b"\nto = "sync"\nmode = "momentary"
[[map]]\nfrom = "key pageup"\nto = "preset.next"\nhold = "mute"\n`;

process.on('exit', (status) => status && console.log(daemon.log));
const report = (name, seen) => console.log(`scene ${name} ${JSON.stringify(seen)}`);

async function plug(name) {
  const child = spawn('perl', ['test/slow/keys/uinput.pl', name], { stdio: ['pipe', 'pipe', 'inherit'] });
  await once(child.stdout, 'data');
  const send = async (code, value) => {
    child.stdin.write(`${code} ${value}\n`);
    await once(child.stdout, 'data');
  };
  return {
    send,
    press: (code) => send(code, 1).then(() => send(code, 0)),
    unplug: () => (child.stdin.end(), once(child, 'exit')),
  };
}

/** The name of each input device that the daemon holds, and how many pipes it has. */
function holdings() {
  const folder = `/proc/${daemon.process.pid}`;
  const targets = readdirSync(`${folder}/fd`).flatMap((fd) => {
    try {
      return readlinkSync(`${folder}/fd/${fd}`);
    } catch {
      return [];
    }
  });
  const events = [...new Set(targets)].flatMap((path) => /^\/dev\/input\/(.*)/.exec(path)?.[1] ?? []);
  const nameOf = (event) =>
    event.endsWith('(deleted)')
      ? event
      : readFileSync(`/sys/class/input/${event}/device/name`, 'utf8').trim();
  return { devices: events.map(nameOf), pipes: targets.filter((path) => path.startsWith('pipe:')).length };
}

const isRead = () => statusWhen(({ keys }) => keys.devices[0]?.open);
const isGone = () => statusWhen(({ keys }) => !keys.devices[0].connected);
const reaches = (name, value) => statusWhen(({ parameters }) => parameters[name] === value);

const typist = await plug('Desk Keyboard');
let foot = await plug('Page Turner');
await startDaemon(CONFIG);
report('untouched', { ...holdings(), hints: (await status()).hints });

report('picked', { view: await post('keys/pick', { name: 'turner' }), ...holdings() });

const learned = post('learn', { target: 'bypass', timeout: 120 });
await statusWhen(({ learning }) => learning);
await typist.press(A);
await foot.press(PAGE_DOWN);
await sleep(200);
await foot.press(PAGE_DOWN);
report('learned', await learned);
// On a slow host learn is done before the second press, which then plays.
await post('parameters', { bypass: 0 });

// The kernel repeats a key from 250 ms on. A second key then shows that all before it has been heard.
await foot.send(PAGE_DOWN, 1);
await sleep(700);
for (let repeat = 0; repeat < 3; repeat++) await foot.send(PAGE_DOWN, 2);
await foot.send(PAGE_DOWN, 0);
await foot.send(B, 1);
report('repeat', (await reaches('sync', 1)).parameters.bypass);
await foot.send(B, 0);
await reaches('sync', 0);

await foot.send(PAGE_UP, 1);
await foot.press(Q);
await reaches('mute', 1);
await foot.send(PAGE_UP, 0);
await foot.press(Q);
await sleep(200);
report('longPress', await status().then(({ preset, lastMessage }) => ({ preset, lastMessage })));

const before = holdings();
const states = [];
for (let replug = 0; replug < 3; replug++) {
  await foot.unplug();
  await isGone();
  foot = await plug('Page Turner');
  await isRead();
  await foot.press(PAGE_DOWN);
  states.push((await reaches('bypass', replug % 2)).parameters.bypass);
}
report('replugs', { states, before, after: holdings() });

// The console sets the LEDs of every keyboard as it sees Caps Lock, unless the key is kept from it.
const ledOf = (name) =>
  readdirSync('/sys/class/leds').find(
    (led) => readFileSync(`/sys/class/leds/${led}/device/name`, 'utf8').trim() === name,
  );
const led = ledOf('Desk Keyboard');
const read = (file) => readFileSync(`/sys/class/leds/${led}/${file}`, 'utf8').trim();
const trigger = () => /\[(.*)\]/.exec(read('trigger'))[1];
const CAPS_LOCK = 58;
reload(`${CONFIG}[keys]\ngrab = true\n`);
await until(() => daemon.log.includes('Reloaded'));
await foot.press(CAPS_LOCK);
await sleep(300);
const grabbed = read('brightness');
await post('keys/drop', { name: 'Page Turner' });
await foot.press(CAPS_LOCK);
await until(() => read('brightness') === '1');
await foot.press(CAPS_LOCK);
await until(() => read('brightness') === '0');
await until(() => holdings().devices.length === 0);
report('grab', { grabbed, mappings: (await status()).mappings.filter(({ source }) => source === 'learned') });

const triggers = [trigger()];
reload(`[led]\nbypass = "${led}"\n`);
await until(() => read('brightness') === '1');
triggers.push(trigger());
await post('parameters', { bypass: 1 });
await until(() => read('brightness') === '0');
reload(`[led]\ntempo = "${led}"\n`);
for (const level of '1010') await until(() => read('brightness') === level);
daemon.process.kill('SIGTERM');
const [exit] = await once(daemon.process, 'exit');
report('led', { triggers: [...triggers, trigger()], exit, log: daemon.log });
await Promise.all([foot.unplug(), typist.unplug()]);
