// Runs inside the virtual machine: udev, PipeWire and WirePlumber as on a desktop.
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { RATE, run } from '../slow/audio/pedal.js';

/** Each look starts a program, which takes the emulator's time from WirePlumber. */
const EVERY_MS = 1500;
const LIMIT_MS = 600_000;

export const text = async (...command) => `${(await run(...command)).stdout}`;

export async function waitFor(what, condition) {
  for (const endMs = Date.now() + LIMIT_MS; !(await condition()); await sleep(EVERY_MS))
    if (Date.now() > endMs) throw new Error(`It waited in vain for ${what}.`);
}

export async function startDesktop() {
  Object.assign(process.env, { XDG_RUNTIME_DIR: '/tmp/runtime', HOME: '/tmp/home', DISABLE_RTKIT: '1' });
  process.env.SYSTEMD_IGNORE_CHROOT = '1';
  const folders = ['udev/rules.d', 'systemd/seats', 'systemd/users', 'systemd/sessions'].map(
    (name) => `/run/${name}`,
  );
  for (const folder of [...folders, '/tmp/runtime', '/tmp/home']) mkdirSync(folder, { recursive: true });
  // The far end of the USB cable is a card too.
  writeFileSync(
    '/run/udev/rules.d/99-gadget.rules',
    'KERNEL=="card*", ATTR{id}=="UAC2*", ENV{ACP_IGNORE}="1"\n',
  );
  execFileSync('/lib/systemd/systemd-udevd', ['--daemon'], { stdio: 'ignore' });
  await run('udevadm', 'trigger', '--action', 'change', '--subsystem-match', 'sound', '--settle');
  const ports = () => text('pw-link', '--output').catch(() => undefined);
  spawn('pipewire', { stdio: 'ignore' }).unref();
  await waitFor('PipeWire', async () => (await ports()) !== undefined);
  // At 48 kHz the filter would take all of the emulator's time.
  await run('pw-metadata', '-n', 'settings', '0', 'clock.force-rate', `${RATE}`);
  spawn('dbus-run-session', ['wireplumber'], { stdio: 'ignore' }).unref();
  await waitFor('the built-in card', async () => (await ports())?.includes('alsa_input'));
}
