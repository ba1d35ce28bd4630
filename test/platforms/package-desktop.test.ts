// The Debian package on a desktop: Debian 13 under systemd, with a login whose PipeWire has the sound card.
// The tests follow one another on one disk.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Status } from '../../src/control/pedal/status.js';
import { until } from '../support/until.js';
import { copyOf, debianWith, enter, INSTALL } from './debian-root.js';
import { putLaterPackage, putPackage } from './debs.js';
import { addAgent, Guest, guestDebian, makeDisk } from './guest.js';

const PATIENCE_MS = 600_000;
const APT = 'DEBIAN_FRONTEND=noninteractive apt-get -y';
const DESKTOP = `${INSTALL} pipewire pipewire-jack wireplumber dbus-user-session libpam-systemd; apt-get clean`;
/** With no seat to log in at, the group gives the card. */
const PLAYER = `useradd --create-home --groups audio player
  mkdir -p /etc/systemd/user/service.d
  printf '[Service]\\nWatchdogSec=120\\nTimeoutStartSec=600\\nTimeoutStopSec=60\\n' >/etc/systemd/user/service.d/patience.conf`;

const folder = mkdtempSync(join(tmpdir(), 'sallen-test-'));
let guest: Guest;

const asPlayer = (command: string) =>
  guest.run(`su player -c 'export XDG_RUNTIME_DIR=/run/user/$(id -u); ${command}'`);
const status = async (): Promise<Status> =>
  JSON.parse(await guest.run('sleep 1; curl -sf 127.0.0.1:8080/api/status'));
const playing = () => until(async () => (await status()).audio.state === 'running', PATIENCE_MS);
const show = (property: string, unit = 'sallen') =>
  asPlayer(`systemctl --user show --value -p ${property} ${unit}`);

beforeAll(async () => {
  const root = await copyOf(await debianWith('guest-desktop', DESKTOP, guestDebian), folder);
  await putPackage('amd64', join(root, 'srv'));
  await putLaterPackage(join(root, 'srv'));
  await enter(root, 'root', PLAYER);
  addAgent(root);
  await makeDisk(root);
  guest = await new Guest(root).ready();
  await guest.run('loginctl enable-linger player');
  const ports = () => asPlayer('sleep 2; pw-link --output || true');
  await until(async () => (await ports()).includes('alsa_input'), PATIENCE_MS);
});
afterAll(async () => {
  await guest?.cutPower();
  rmSync(folder, { recursive: true, force: true });
});

test('the package leaves the card to PipeWire, and says how to run there', async () => {
  expect(await guest.run(`${APT} install /srv/amd64.deb`)).toContain('sallen service install --user');
  expect(await guest.run('systemctl show --value -p ActiveState -p UnitFileState sallen')).toBe(
    'inactive\ndisabled',
  );
  expect(await show('ActiveState')).toBe('inactive');
});

test("the login's service plays through PipeWire, and may not switch off", async () => {
  expect(await asPlayer('sallen service install --user')).toContain('sallen is running');
  // PipeWire takes the loopback card for a built-in one, which plays only when it is named.
  await asPlayer('sallen audio --device Loopback --frames 1024');
  await playing();
  const { audio, shutdown } = await status();
  expect([audio.stream?.host, shutdown.allowed]).toEqual(['PipeWire', false]);
  expect(await asPlayer('pw-link --links')).toMatch(/sallen:out_0\s+\|-> alsa_output/);
});

test('an upgrade restarts it with its state, and a further pedal too', async () => {
  await asPlayer('sallen service install --user bass');
  const bassBefore = await show('MainPID', 'sallen@bass');
  await asPlayer('sallen set cutoff=2000');
  const before = await show('MainPID');
  await guest.run(`${APT} install /srv/later.deb`);
  await until(
    async () => (await show('MainPID')) !== before && (await show('ActiveState')) === 'active',
    PATIENCE_MS,
  );
  await playing();
  expect((await status()).parameters.cutoff).toBe(2000);
  expect(['0', bassBefore]).not.toContain(await show('MainPID', 'sallen@bass'));
});

test('a purge stops both, and leaves the home folder alone', async () => {
  await guest.run(`${APT} purge sallen`);
  await until(async () => (await show('ActiveState')) === 'inactive', PATIENCE_MS);
  await until(async () => (await show('ActiveState', 'sallen@bass')) === 'inactive', PATIENCE_MS);
  expect(await asPlayer('cat ~/.local/state/sallen/state.json')).toContain('2000');
});
