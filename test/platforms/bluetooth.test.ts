// Bluetooth MIDI under Debian 13's kernel and BlueZ, on two emulated controllers. The tests follow one another.
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { BluetoothView } from '../../src/control/pedal/bluetooth-status.js';
import type { Status } from '../../src/control/pedal/status.js';
import { until } from '../support/until.js';
import { copyOf, debianWith, enter, installWithoutStarting } from './debian-root.js';
import { putPackage } from './debs.js';
import { addAgent, Guest, guestDebian, makeDisk } from './guest.js';

const PATIENCE_MS = 300_000;
const SET_UP = installWithoutStarting('bluez bluez-test-tools rfkill');

const folder = mkdtempSync(join(tmpdir(), 'sallen-test-'));
let root: string;
let guest: Guest;

async function boot(): Promise<void> {
  guest = await new Guest(root, { qemu: ['-icount', 'shift=1'] }).ready();
}

beforeAll(async () => {
  root = await copyOf(await debianWith('bluetooth', SET_UP, guestDebian), folder);
  await putPackage('amd64', join(root, 'srv'));
  await enter(root, 'root', 'DEBIAN_FRONTEND=noninteractive dpkg -i /srv/amd64.deb');
  writeFileSync(join(root, 'etc/sallen/sallen.toml'), '[audio]\ndevice = "absent"\n');
  copyFileSync('test/platforms/bluetooth-switch.js', join(root, 'srv/switch.mjs'));
  addAgent(root);
  await makeDisk(root);
  await boot();
});
afterAll(async () => {
  await guest?.cutPower();
  rmSync(folder, { recursive: true, force: true });
});

async function api<T = BluetoothView>(route: string, fields?: object): Promise<T & { error?: string }> {
  const body = fields ? `-d '${JSON.stringify(fields)}'` : '';
  return JSON.parse(await guest.run(`sleep 0.5; curl -s 127.0.0.1:8080/api/${route} ${body}`));
}
const eventually = <T>(look: () => Promise<T>) => until(look, PATIENCE_MS);
const hasPort = async () => (await api<Status>('status')).midi.inputs.some((name) => name.includes('Stomp'));

async function plugRadios(): Promise<void> {
  await guest.run('modprobe hci_vhci; systemd-run -u radios btvirt -L -l2');
  await eventually(() =>
    guest.run(
      'sleep 1; busctl get-property org.bluez /org/bluez/hci1 org.bluez.Adapter1 Name 2>/dev/null || true',
    ),
  );
}

async function startSwitch(kind: 'bonds' | 'plain'): Promise<void> {
  await guest.run(
    `rm -f /run/said; systemd-run -u switch -p StandardOutput=file:/run/said node /srv/switch.mjs ${kind}`,
  );
  await eventually(() => guest.run('sleep 1; grep ready /run/said || true'));
}

async function sleepAndWake(): Promise<void> {
  await guest.run('systemctl kill -s HUP switch');
  await eventually(async () => !(await hasPort()));
  expect((await api('bluetooth')).devices).toMatchObject([{ paired: true, connected: false }]);
  await guest.run('systemctl kill -s HUP switch');
}

async function search(): Promise<string> {
  expect(await api('bluetooth/scan', {})).toMatchObject({ scanning: true });
  return (await eventually(async () => (await api('bluetooth')).devices[0])).address;
}

/** Presses the switch until the cutoff has gone to its other end. */
async function expectItPlays(): Promise<void> {
  await eventually(hasPort);
  const cutoff = async () => (await api<Status>('status')).parameters.cutoff;
  const [value, hz] = (await cutoff()) === 20 ? [127, 20_000] : [0, 20];
  await eventually(async () => {
    await guest.run(`echo ${value} >/run/press; systemctl kill -s USR2 switch`);
    return (await cutoff()) === hz;
  });
}

test('without a radio, it says so', async () => {
  expect((await api('bluetooth')).problem).toContain('has no Bluetooth');
  expect((await api('bluetooth/scan', {})).error).toContain('has no Bluetooth');
});

test('a search switches a blocked radio on, and a switch without encryption connects and plays', async () => {
  await plugRadios();
  await guest.run('echo 1 | tee /sys/class/bluetooth/hci0/rfkill*/soft');
  await startSwitch('plain');
  const address = await search();
  expect(await api('bluetooth/pair', { address })).toEqual({
    problem: null,
    scanning: false,
    devices: [{ address, name: 'Stomp', kind: 'midi', paired: true, connected: true }],
  });
  await expectItPlays();
});

test('it comes back after it has slept', async () => {
  await sleepAndWake();
  await expectItPlays();
});

test('forgetting it disconnects it', async () => {
  const [{ address }] = (await api('bluetooth')).devices;
  expect((await api('bluetooth/forget', { address })).devices).toEqual([]);
  await eventually(async () => !(await hasPort()));
  expect((await api('bluetooth/pair', { address })).error).toContain('search again');
});

test('a switch with encryption pairs, and comes back after it has slept', async () => {
  await guest.run('systemctl stop switch');
  await startSwitch('bonds');
  const address = await search();
  expect((await api('bluetooth/pair', { address })).devices).toMatchObject([{ connected: true }]);
  await expectItPlays();
  expect(await guest.run(`cat /var/lib/bluetooth/*/${address}/info`)).toContain('LongTermKey');
  await sleepAndWake();
  await expectItPlays();
});

test('it comes back after the pedal has restarted', async () => {
  await guest.run('sync');
  await guest.cutPower();
  await boot();
  await plugRadios();
  await startSwitch('bonds');
  await expectItPlays();
});
