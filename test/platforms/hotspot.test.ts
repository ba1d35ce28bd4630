// The hotspot under Debian 13's kernel and NetworkManager, on simulated radios. The tests follow one another on one disk.
import { copyFileSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { codesIn } from '../support/qr.js';
import { until } from '../support/until.js';
import { copyOf, debianWith, enter, installWithoutStarting } from './debian-root.js';
import { putPackage } from './debs.js';
import { addAgent, Guest, guestDebian, makeDisk } from './guest.js';

const PATIENCE_MS = 900_000;
const NAME = 'Zoë; wah';
const PASSWORD = ' s3cret;\\s:"#, ';
const HOTSPOT = 'sallen-hotspot';
const PANEL = 'http://10.42.77.1:8080';
const CONFIG = '/etc/sallen/sallen.toml';

const SET_UP = installWithoutStarting(
  'network-manager wpasupplicant dnsmasq-base iw rfkill wireless-regdb busybox openssh-server sudo tmux',
);

const ACCOUNTS = `
  useradd --create-home player; echo 'player ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/player
  ssh-keygen -q -t ed25519 -N '' -f /root/.ssh/id_ed25519
  install -D -m 644 /root/.ssh/id_ed25519.pub /home/player/.ssh/authorized_keys`;

const RIG_UNIT = `[Unit]
Before=NetworkManager.service agent.service
[Service]
Type=oneshot
RemainAfterExit=yes
ExecStart=/usr/local/bin/rig boot
`;

const folder = mkdtempSync(join(tmpdir(), 'sallen-test-'));
let root: string;
let guest: Guest;
/** Wi-Fi gives up on an answer after 100 ms. Here the clock counts instructions, so a busy host cannot cause that. */
async function boot(): Promise<void> {
  guest = await new Guest(root, { qemu: ['-icount', 'shift=1'] }).ready();
  // This waits for the start that the boot has begun.
  await guest.run('systemctl start NetworkManager');
}

beforeAll(async () => {
  root = await copyOf(await debianWith('hotspot', SET_UP, guestDebian), folder);
  await putPackage('amd64', join(root, 'srv'));
  await enter(root, 'root', `${ACCOUNTS}; DEBIAN_FRONTEND=noninteractive dpkg -i /srv/amd64.deb`);
  writeFileSync(join(root, CONFIG), '[audio]\ndevice = "absent"\n[network]\n');
  addAgent(root);
  // sudo would wait for a name server that is not there.
  writeFileSync(join(root, 'etc/hosts'), '127.0.0.1 localhost pedal\n');
  const units = join(root, 'etc/systemd/system');
  // The agent's machine has no timers. This one gets the hotspot's, and no others.
  for (const name of ['timers.target', 'timers.target.wants']) rmSync(join(units, name), { recursive: true });
  copyFileSync('test/platforms/hotspot-rig', join(root, 'usr/local/bin/rig'));
  writeFileSync(join(units, 'rig.service'), RIG_UNIT);
  symlinkSync('../rig.service', join(units, 'multi-user.target.wants/rig.service'));
  writeFileSync(join(root, 'srv/password'), `${PASSWORD}\n`);
  await makeDisk(root);
  await boot();
});
afterAll(async () => {
  await guest?.cutPower();
  rmSync(folder, { recursive: true, force: true });
});

const run = (command: string) => guest.run(command);
/** What a command prints, with its exit status as the last word. */
const outcome = (command: string) => run(`{ ${command}; } && echo 0 || echo $?`);
const connection = () => run(`nmcli -g DEVICE,STATE,CONNECTION device | sed -n 's/^wlan0:connected://p'`);
const radioIsOn = (profile: string) =>
  until(async () => (await connection()) === profile || void (await sleep(5000)), PATIENCE_MS);
const phoneJoins = (password = '"$(cat /srv/password)"') => run(`timeout 300 rig join '${NAME}' ${password}`);
/** As a browser does. Without that header, the panel's address answers with OSCQuery. */
const phoneGets = (url: string) => outcome(`ip netns exec phone curl -sSf -H 'Accept: text/html' ${url}`);
const check = () => run('systemctl start sallen-hotspot.service');
const leftovers = () => run('find /etc /run/NetworkManager -name "*sallen-hotspot*"');
const overSsh = (from: string, address: string, command: string) =>
  `ip netns exec ${from} ssh -q -o StrictHostKeyChecking=no player@${address} "${command}"`;

/** Runs `command` on a terminal, and types each answer when its question has come. */
const typing = (command: string, ...answers: [question: string, answer: string][]) =>
  run(`: >/tmp/screen
    { ${answers.map(([question, answer]) => `until grep -qF '${question}' /tmp/screen; do sleep 0.3; done; ${answer};`).join(' ')} } |
      script -qfc '${command}' /tmp/screen`);

async function reboot(): Promise<void> {
  guest.send('systemctl poweroff');
  await guest.ended;
  await boot();
}

test('each thing that is missing gets its own remedy, and leaves nothing behind', async () => {
  const setUp = 'sallen hotspot </srv/password';
  const without = (program: string) =>
    outcome(`mv ${program} /srv/aside; ${setUp}; code=$?; mv /srv/aside ${program}; (exit $code)`);
  expect(await outcome('su player -c "sallen hotspot"')).toMatch(/only root.*sudo sallen hotspot\n1$/s);
  expect(await without('/usr/bin/nmcli')).toMatch(/apt install network-manager.*\n1$/s);
  expect(await without('/usr/sbin/dnsmasq')).toMatch(/apt install dnsmasq-base\n1$/);
  expect(await outcome('echo short | sallen hotspot')).toMatch(/8 to 63.*\n2$/);
  expect(await outcome('sallen hotspot')).toMatch(/needs a password.*\n2$/);

  await run('rfkill block wifi');
  expect(await outcome(setUp)).toMatch(/blocked.*nmcli radio wifi on\n1$/);
  // A Pi is known by this program, which is only named and never run.
  await run('touch /usr/bin/raspi-config');
  expect(await outcome(setUp)).toMatch(/Wi-Fi country.*do_wifi_country GB\n1$/);
  await run('rm /usr/bin/raspi-config; rfkill unblock wifi; systemctl stop NetworkManager');
  expect(await outcome(setUp)).toMatch(/NetworkManager is not running.*\n1$/s);
  await run('ip netns add drawer; iw phy phy0 set netns name drawer; systemctl start NetworkManager');
  expect(await outcome(setUp)).toMatch(/no Wi-Fi radio.*\n1$/);
  await run('ip netns exec drawer iw phy phy0 set netns 1; ip netns delete drawer');
  expect(await leftovers()).toBe('');
});

test('setting up at home keeps the connection, hides the password, and says that phones are shut out', async () => {
  await run(`rig home on
    nmcli connection add type wifi con-name home ssid Café wifi-sec.key-mgmt wpa-psk wifi-sec.psk 'home sweet home'`);
  await radioIsOn('home');
  const type = 'cat /srv/password';
  const screen = await typing(`sallen hotspot --name "${NAME}"`, ['not shown', type], ['again', type]);
  expect(codesIn(screen)).toEqual([`WIFI:T:WPA;S:Zoë\\; wah;P: s3cret\\;\\\\s\\:\\"#\\, ;;`, PANEL]);
  expect(screen).not.toContain('s3cret');
  expect(screen).toMatch(/set up, and off.*No Wi-Fi country.*does not let phones in/s);
  expect(await connection()).toBe('home');
  expect(await run(`stat -c '%a %U' /etc/NetworkManager/system-connections/${HOTSPOT}*`)).toBe('600 root');
});

test('over SSH and sudo it warns, and cuts nothing without a yes', async () => {
  const start = overSsh('home', '192.168.7.50', 'sudo sallen hotspot start');
  expect(await outcome(start)).toMatch(/logged in over wlan0.*10\.42\.77\.1.*--yes\.\n1$/s);
  const screen = await typing(start.replace('ssh', 'ssh -t'), ['Go on?', 'echo']);
  expect(screen).toContain('nothing was changed');
  expect(await connection()).toBe('home');
});

test('it starts when the known network goes away, with WPA2 alone, and refuses a wrong password', async () => {
  await run('rig home off');
  await radioIsOn(HOTSPOT);
  const beacon = await run('rig scan');
  expect(beacon).toMatch(/RSN:.*Pairwise ciphers: CCMP\n.*Authentication suites: PSK( PSK\/SHA-256)?\n/s);
  expect(beacon).not.toMatch(/WPA:|WPS:|TKIP/);
  await expect(phoneJoins('not-the-password')).rejects.toThrow('wrong password');
});

test('a phone joins, gets an address, and opens the panel once the warnings are heeded', async () => {
  expect(await phoneJoins()).toMatch(/^10\.42\.77\.\d+$/);
  const status = () => run('su player -c "sallen hotspot status"');
  expect(await phoneGets(PANEL)).toContain('Failed to connect');
  await run(`printf 'lan = true\\nallow = ["192.168.7.0/24"]\\n' >>${CONFIG}; systemctl restart sallen`);
  expect(await status()).toMatch(/is on, on wlan0, with 1 phone.*shuts out all.*"10.42.77.0\/24"/s);
  expect(await phoneGets(PANEL)).toMatch(/\n[1-9]\d*$/);

  await run(`sed -i 's|24"|&, "10.42.77.0/24"|' ${CONFIG}; systemctl restart sallen; iw reg set GB`);
  expect(await status()).not.toContain('Warning');
  expect(await phoneGets(PANEL)).toMatch(/<title>sallen.*0$/s);
  expect(await phoneGets(`${PANEL}/api/status`)).toContain('"cutoff"');
});

test('over the hotspot, a change, a stop and a removal all wait for a yes', async () => {
  expect(await outcome('sallen hotspot stop')).toMatch(/no known network is in reach.*\n1$/);
  await run('rig home on');
  for (const words of ['--channel 11', 'stop', 'remove']) {
    const printed = await outcome(overSsh('phone', '10.42.77.1', `sudo sallen hotspot ${words}`));
    expect(printed).toMatch(/logged in over wlan0.*nothing was changed.*\n1$/s);
  }
});

test('it stays while a phone is on it, and the timer goes home after the phone has left', async () => {
  await check();
  expect(await connection()).toBe(HOTSPOT);
  await run('rig leave');
  await radioIsOn('home');
});

test('a start by hand lasts until a stop', async () => {
  await run(
    `${overSsh('home', '192.168.7.50', 'sudo sallen hotspot start --yes')} &>/tmp/said & echo $! >/tmp/ssh.pid`,
  );
  await until(async () => (await outcome('test -e /run/sallen-hotspot/stay')) === '0', PATIENCE_MS);
  expect(await run('kill $(cat /tmp/ssh.pid); cat /tmp/said')).toContain('cuts your connection');
  await check();
  expect(await connection()).toBe(HOTSPOT);
  // Two at once, as when the timer runs meanwhile, must not undo each other.
  const said = await run('sallen hotspot stop & sallen hotspot stop; wait $!');
  expect(said).toMatch(/Waiting for another.*has joined "Café".*off already/s);
});

test('a known network that refuses the pedal leaves the hotspot on', async () => {
  await run('rig home on another-password');
  await radioIsOn(HOTSPOT);
  await check();
  expect(await run('journalctl --sync; journalctl -t sallen-hotspot')).toContain('Could not join');
  expect(await connection()).toBe(HOTSPOT);
});

test('it starts at a boot on stage, and not at a boot at home', async () => {
  await run('rig home off');
  await reboot();
  await radioIsOn(HOTSPOT);
  await phoneJoins();
  expect(await phoneGets(PANEL)).toContain('<title>sallen');
  expect(await run('systemctl is-active sallen-hotspot.timer')).toBe('active');

  await run('touch /srv/at-home');
  await reboot();
  await radioIsOn('home');
  expect(await run('journalctl -b -u NetworkManager')).not.toContain(`starting connection '${HOTSPOT}'`);
  expect(await run('journalctl | grep -c s3cret || true')).toBe('0');
});

test('beside another DNS server it warns at home, and takes a start and a set-up back', async () => {
  await run('dnsmasq --pid-file=/run/other.pid');
  expect(await run('sallen hotspot status')).toContain('Phones may get no address');
  expect(await outcome('sallen hotspot start --yes')).toMatch(/cannot give phones an address.*\n1$/s);
  expect(await connection()).toBe('home');
  await run('rig home off');
  await radioIsOn(HOTSPOT);
  expect(await run('su player -c "sallen hotspot status"')).toContain('Phones get no address');
  await run('sallen hotspot remove');
  expect(await outcome('sallen hotspot </srv/password')).toMatch(/did not start.*Nothing was changed\.\n1$/s);
  expect(await leftovers()).toBe('');
  await run('kill $(cat /run/other.pid)');
});

test('remove undoes it all', async () => {
  await run(`printf '\\xEF\\xBB\\xBFfrom Notepad\\r\\n' >/srv/notepad`);
  expect(await run('sallen hotspot </srv/notepad')).toMatch(/^To see the QR codes.*"sallen-pedal" is on/s);
  expect(codesIn(await run('sallen hotspot qr'))[0]).toContain(';P:from Notepad;');
  await run('sallen hotspot remove');
  expect(await leftovers()).toBe('');
  expect(JSON.parse(await run('sallen hotspot status --json'))).toEqual({ hotspot: null });
});

test('a purge deletes it too, but does not cut a hotspot that is on', async () => {
  const purge = 'DEBIAN_FRONTEND=noninteractive dpkg --purge sallen';
  expect(await run(`sallen hotspot </srv/password; ${purge}`)).toContain('stays on until the next boot');
  expect([await leftovers(), await connection()]).toEqual(['', HOTSPOT]);
  await run(`rig home on; nmcli connection up home; dpkg --unpack /srv/amd64.deb; ${purge}`);
  expect(await run('nmcli connection; systemctl list-timers --all')).not.toContain(HOTSPOT);
});
