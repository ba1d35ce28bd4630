import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Failure, messageOf } from '../../base/errors.js';
import { replaceFile } from '../../base/replace-file.js';
import { loadNative } from '../native.js';
import { enabledInstances, installedUnit, journalCommand, type ServiceLayout, layoutOf } from './layout.js';
import { checkReadableByAll, IS_PACKAGED, RIGHTS, shippedText, THIS_PROGRAM, unitText } from './unit.js';

/** Writes the unit, and a configuration if there is none; enables the service and starts it anew. */
export async function installService(layout: ServiceLayout): Promise<{ started: boolean; httpPort: number }> {
  // Slow to load, and of no use to `uninstall`.
  const { loadConfig } = await import('../config/index.js');
  const { firstConfig } = await import('./first-config.js');
  const { user, unit, unitPath, configPath } = layout;
  // Whatever would keep the service from starting is better told here than in the journal.
  loadNative();
  if (!user) checkReadableByAll(THIS_PROGRAM);
  systemctl(user, '--version');

  // The service's own user must be able to read what root writes.
  if (!user) process.umask(0o022);
  if (!existsSync(configPath)) await write(configPath, () => firstConfig(layout));
  const config = loadConfig(configPath);
  if (!user && !(statSync(configPath).mode & 0o004)) {
    throw new Failure(
      `the service's user may not read ${configPath}. Allow it with: sudo chmod o+r ${configPath}`,
    );
  }
  if (IS_PACKAGED) {
    // A unit that a clone wrote would hide the package's.
    if (existsSync(unitPath) && statSync(unitPath).isFile()) renameSync(unitPath, `${unitPath}.dpkg-old`);
  } else {
    await write(unitPath, () => unitText(basename(unitPath), user, THIS_PROGRAM));
    if (!user) await grantRights();
  }

  // The link may still lead to another copy of the unit.
  systemctl(user, 'enable', '--force', unit);
  // A Raspberry Pi is often switched off at the wall, and the files must have reached its card by then.
  spawnSync('sync', ['--file-system', unitPath]);
  const started = isBooted();
  if (started) start(layout);
  return { started, httpPort: config.http.port };
}

/** Stops and removes one pedal's service. False if there was none. The user's files stay. */
export function uninstallService(layout: ServiceLayout): boolean {
  const { user, instance, unit, unitPath } = layout;
  if (!installedUnit(layout)) return false;
  if (isBooted()) systemctl(user, 'stop', unit);
  if (instance && !enabledInstances(layout).includes(instance)) return false;
  systemctl(user, 'disable', unit);
  if (!instance || enabledInstances(layout).length === 0) rmSync(unitPath, { force: true });
  if (!user && !installedUnit(layoutOf(false)) && enabledInstances(layout).length === 0) withdrawRights();
  if (isBooted()) systemctl(user, 'daemon-reload');
  return true;
}

/** Lets the system units switch the host off and Bluetooth on, read input devices and light LEDs. */
async function grantRights(): Promise<void> {
  for (const [file, path] of RIGHTS) {
    await write(join('/etc', path), () => shippedText(file));
  }
  // Without --root, the dynamic user of a pedal that is playing would pass for ours.
  const { status, stderr } = spawnSync('systemd-sysusers', ['--root=/', 'sallen.conf'], { encoding: 'utf8' });
  if (status !== 0) {
    const cause = status === null ? 'systemd-sysusers is not installed' : stderr.trim();
    throw new Failure(`cannot add the service's groups: ${cause}`);
  }
  // Without udev there are no LEDs for the service, and all else works.
  spawnSync('udevadm', ['control', '--reload']);
  spawnSync('udevadm', ['trigger', '--action=add', '--subsystem-match=leds']);
}

function withdrawRights(): void {
  if (isBooted()) spawnSync('systemctl', ['stop', 'sallen-shutdown.socket', 'sallen-bluetooth.socket']);
  for (const path of RIGHTS.values()) {
    // A mask is the owner's, and stays.
    if (statSync(join('/etc', path), { throwIfNoEntry: false })?.isFile()) rmSync(join('/etc', path));
  }
}

/** `enable` has reloaded the units. systemctl returns once the daemon has said that it is ready. */
function start(layout: ServiceLayout): void {
  try {
    systemctl(layout.user, 'restart', layout.unit);
  } catch {
    throw new Failure(
      `${layout.unit} is installed but did not start. If another sallen is running, stop that one and the ` +
        `service takes over. The cause is in: ${journalCommand(layout)} -n 20`,
    );
  }
}

/** False in a container, or while an image is prepared. The test is that of sd_booted(3). */
function isBooted(): boolean {
  return existsSync('/run/systemd/system');
}

/** A link stays a link. One to /dev/null is how the owner takes a right away. */
async function write(path: string, text: () => string): Promise<void> {
  try {
    mkdirSync(dirname(path), { recursive: true });
    const target = existsSync(path) ? realpathSync(path) : path;
    if (target !== '/dev/null') await replaceFile(target, text());
  } catch (error) {
    throw new Failure(`cannot write ${path}. Is the disk full or read-only? (${messageOf(error)})`);
  }
}

function systemctl(user: boolean, ...args: string[]): void {
  const all = user ? ['--user', ...args] : args;
  const { error, status, stderr } = spawnSync('systemctl', all, { encoding: 'utf8' });
  if (error) throw new Failure('this host has no systemd. Have its own init system start `sallen run`.');
  if (status === 0) return;
  const hint = user ? '\nA user service needs a login of that user, not su or sudo.' : '';
  throw new Failure(`systemctl ${all.join(' ')} failed: ${stderr.trim()}${hint}`);
}
