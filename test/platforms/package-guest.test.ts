// The Debian package under Debian 13's kernel, udev and systemd. The tests follow one another on one disk.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Status } from '../../src/control/pedal/status.js';
import { shell } from '../support/package.js';
import { until } from '../support/until.js';
import { copyOf, enter } from './debian-root.js';
import { putLaterPackage, putPackage, releasedClone } from './debs.js';
import { addAgent, Guest, guestDebian, makeDisk } from './guest.js';

const PATIENCE_MS = 600_000;
const APT = 'DEBIAN_FRONTEND=noninteractive apt-get -y';
const ADDRESS = '192.168.7.1';
/** Slow enough for an emulated machine. */
const CONFIG = `[audio]
device = "Loopback"
rate = 8000
frames = 512
periods = 4
`;
const FOOTSWITCH = '[[map]]\nfrom = "cc 85"\nhold = "shutdown"\n';

const folder = mkdtempSync(join(tmpdir(), 'sallen-test-'));
let root: string;
let guest: Guest;

beforeAll(async () => {
  root = await copyOf(await guestDebian(), folder);
  await putPackage('amd64', join(root, 'srv'));
  await putLaterPackage(join(root, 'srv'));
  await enter(root, 'root', 'useradd --create-home player');
  await shell('.', `cp -a ${await releasedClone()} ${root}/home/player/sallen`);
  writeFileSync(join(root, 'srv/sallen.toml'), CONFIG);
  addAgent(root);
  await makeDisk(root);
  guest = await new Guest(root).ready();
  await guest.run(`ip netns add phone; ip link add lan up type veth peer name lan netns phone
    ip address add ${ADDRESS}/24 dev lan; ip -n phone address add 192.168.7.2/24 dev lan; ip -n phone link set lan up`);
});
afterAll(async () => {
  await guest?.cutPower();
  rmSync(folder, { recursive: true, force: true });
});

const status = async (port = 8080): Promise<Status> =>
  JSON.parse(await guest.run(`curl -sf 127.0.0.1:${port}/api/status`));
const post = (route: string, fields: object) =>
  guest.run(`curl -s --fail-with-body 127.0.0.1:8080/api/${route} -d '${JSON.stringify(fields)}'`);
const savedNames = (presets: Status['presets']) =>
  presets.flatMap(({ name, source }) => (source === 'saved' ? name : [])).join();
const playing = () => until(async () => (await status()).audio.state === 'running', PATIENCE_MS);
const show = (property: string, unit = 'sallen') =>
  guest.run(`systemctl show --value -p ${property} ${unit}`);
const phoneGets = () =>
  guest.run(`ip netns exec phone curl -s -o /dev/null -w '%{http_code}' ${ADDRESS}:8080/api/status || true`);
/** With the service's user, groups, mounts and device rules. */
const asService = (command: string) =>
  guest.run(`pid=$(systemctl show --value -p MainPID sallen)
    echo $$ >/sys/fs/cgroup/system.slice/sallen.service/cgroup.procs
    groups=$(sed -n 's/^Groups:\\s*//p' /proc/$pid/status | xargs | tr ' ' ,)
    exec nsenter -t $pid -m setpriv --reuid=$(stat -c %u /proc/$pid) --regid=$(stat -c %g /proc/$pid) --groups=$groups \\
      bash -ec '${command}'`);

async function expectCleanPowerOff(): Promise<void> {
  await guest.ended;
  expect(guest.console).toContain('reboot: Power down');
  expect((await shell('.', `dumpe2fs -h ${root}.img`)).stdout).not.toContain('needs_recovery');
}

test('apt install leaves a pedal that plays at once, with real-time priority, closed to phones', async () => {
  expect(await guest.run(`${APT} install /srv/amd64.deb`)).toContain('sallen is running');
  await playing();
  const { audio, midi } = await status();
  expect(audio.stream).toMatchObject({ host: 'ALSA', realtime: true });
  expect(midi.available).toBe(true);
  // The default rate would keep an emulated machine busy. The card is back at the next boot.
  await guest.run('echo snd_aloop.0 >/sys/bus/platform/drivers/snd_aloop/unbind');
  expect(await phoneGets()).toBe('000');
});

test('a yes to the question lets a phone in, at the address that is printed', async () => {
  const said = await guest.run(`echo sallen sallen/lan boolean true | debconf-set-selections
    dpkg-reconfigure -f noninteractive sallen`);
  // Without Avahi, the name under .local would lead nowhere.
  expect(said.match(/http:\S+/g)).toEqual([`http://${ADDRESS}:8080`]);
  expect(await phoneGets()).toBe('200');
});

test('the service can use input devices and LEDs, and nothing else in /sys or of systemd', async () => {
  const led = await guest.run('ls -d /sys/class/leds/*capslock');
  await asService(`: <>/dev/input/event0; echo none >${led}/trigger; echo 1 >${led}/brightness`);
  expect(await guest.run(`cat ${led}/brightness`)).toBe('1');
  expect(await asService('find /sys/devices -type f -writable 2>/dev/null | grep -v "lock/" || true')).toBe(
    '',
  );
  await asService('systemctl --no-ask-password stop systemd-udevd || true');
  expect(await show('ActiveState', 'systemd-udevd')).toBe('active');
});

test('masking the socket takes the right to switch off away', async () => {
  await guest.run('systemctl mask --now sallen-shutdown.socket');
  expect((await status()).shutdown.allowed).toBe(false);
  await expect(guest.run('sallen shutdown')).rejects.toThrow('Switching off is disabled');
  await guest.run(`systemctl unmask sallen-shutdown.socket
    cp /srv/sallen.toml /etc/sallen; systemctl restart sallen`);
  expect((await status()).shutdown.allowed).toBe(true);
});

test('`sallen shutdown` powers off cleanly, and the next boot plays with the knobs where they were', async () => {
  await post('presets/save', { name: 'encore' });
  await post('parameters', { cutoff: 2000 });
  expect(await guest.run('su player -c "sallen shutdown"')).toContain('Switching off');
  await expectCleanPowerOff();

  guest = await new Guest(root).ready();
  await playing();
  expect((await status()).parameters.cutoff).toBe(2000);
  // A tone goes in at the far end of the loopback card, and what the pedal plays comes out there.
  const pcm = '-q -D hw:Loopback,1 -t raw -f FLOAT_LE -r 8000 -c 2 --buffer-size 8192';
  const hear = `sox -n -t f32 -r 8000 -c 2 /tmp/tone synth 4 sine 200 vol 0.25
    aplay ${pcm} /tmp/tone & arecord ${pcm} -d 3 /tmp/heard; wait
    sox -t f32 -r 8000 -c 2 /tmp/heard -n stat`;
  await until(
    async () => Number(/Maximum amplitude: +(\S+)/.exec(await guest.run(hear))![1]) > 0.2,
    PATIENCE_MS,
  );
});

test('an upgrade restarts the pedal with its configuration and its state', async () => {
  const before = await show('MainPID');
  await guest.run(`${APT} install /srv/later.deb; cmp /srv/sallen.toml /etc/sallen/sallen.toml`);
  expect(await show('MainPID')).not.toBe(before);
  const { parameters, presets } = await status();
  expect([parameters.cutoff, savedNames(presets)]).toEqual([2000, 'encore']);
});

test('remove stops it and keeps its files, and purge deletes them', async () => {
  await guest.run(`${APT} remove sallen`);
  expect([await show('ActiveState'), await show('ActiveState', 'sallen-shutdown.socket')]).toEqual([
    'inactive',
    'inactive',
  ]);
  expect(await guest.run('cat /etc/sallen/sallen.toml /var/lib/sallen/state.json')).toMatch(
    /Loopback.*encore/s,
  );
  await guest.run(`cp -r /etc/systemd/system/sallen.service.d /srv; ${APT} purge sallen`);
  expect(await guest.run('find /etc /var/lib -name "*sallen*"')).toBe('');
});

test("it takes over from the services that the release's clone installed", async () => {
  const released = 'node /home/player/sallen/dist/cli/main.js';
  await guest.run(`for unit in sallen sallen@; do cp -r /srv/sallen.service.d /etc/systemd/system/$unit.service.d; done
    install -D -m 644 /srv/sallen.toml /etc/sallen/sallen.toml
    printf '[audio]\\ndevice = "absent"\\n[osc]\\nport = 8001\\n[http]\\nport = 8081\\n' >/etc/sallen/bass.toml
    ${released} service install; ${released} service install bass`);
  await post('parameters', { cutoff: 777 });
  await post('presets/save', { name: 'from the clone' });

  expect(await guest.run(`${APT} install /srv/amd64.deb`)).toContain('takes over from your clone');
  await guest.run('mv /home/player/sallen /srv; cmp /srv/sallen.toml /etc/sallen/sallen.toml');
  await playing();
  const { parameters, presets, shutdown } = await status();
  expect([parameters.cutoff, savedNames(presets), shutdown.allowed]).toEqual([777, 'from the clone', true]);
  expect((await status(8081)).shutdown.allowed).toBe(true);
  expect(await guest.run('systemctl is-enabled sallen sallen@bass')).toBe('enabled\nenabled');
  expect(await guest.run('find /etc/systemd -name "sallen*" -xtype l')).toBe('');
});

test('an upgrade restarts a further pedal that runs but is not enabled', async () => {
  await guest.run('systemctl disable sallen@bass');
  const before = await show('MainPID', 'sallen@bass');
  await guest.run(`${APT} install /srv/later.deb`);
  expect(['0', before]).not.toContain(await show('MainPID', 'sallen@bass'));
});

test('a long press powers off, and a short one does not', async () => {
  await guest.run(`printf '${FOOTSWITCH}' >>/etc/sallen/sallen.toml; systemctl reload sallen`);
  await until(async () => JSON.stringify((await status()).mappings).includes('shutdown'), PATIENCE_MS);
  await guest.run('amidi -p hw:VirMIDI,0 -S "B0 55 7F B0 55 00 B0 4A 00"');
  await until(async () => (await status()).parameters.cutoff === 20, PATIENCE_MS);
  expect(await show('NAccepted', 'sallen-shutdown.socket')).toBe('0');

  guest.send('amidi -p hw:VirMIDI,0 -S "B0 55 7F"; sleep 4; amidi -p hw:VirMIDI,0 -S "B0 55 00"');
  await expectCleanPowerOff();
});
