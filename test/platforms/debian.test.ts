// Follows the README in a minimal Debian that has only Node and git. Needs root.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shell, snapshot } from '../support/package.js';
import { start } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';
import { until } from '../support/until.js';
import { CACHE } from './cache.js';

const ENTER = 'test/platforms/enter';
const INSTALL = 'DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends';

async function enter(root: string, user: string, command: string): Promise<string> {
  const { stdout, stderr } = await shell('.', `${ENTER} ${root} ${user} "$COMMAND"`, { COMMAND: command });
  return stdout + stderr;
}

/** Debian 13, on which Raspberry Pi OS is based, with its own Node and npm. */
async function freshDebian(): Promise<string> {
  const base = join(CACHE, 'debian-13');
  if (!existsSync(base)) {
    const unfinished = `${base}.unfinished`;
    rmSync(unfinished, { recursive: true, force: true });
    mkdirSync(unfinished, { recursive: true });
    await shell('.', `debootstrap --variant=minbase trixie ${unfinished}`);
    await enter(unfinished, 'root', `apt-get -qq update; ${INSTALL} nodejs npm git sudo ca-certificates`);
    renameSync(unfinished, base);
  }
  const root = join(scratchDir(), 'debian');
  await shell('.', `cp -a ${base} ${root}`);
  await snapshot(join(root, 'srv'));
  return root;
}

/** Returns what `npm start` printed by the time that the demo played. */
async function playDemo(root: string, user: string): Promise<string> {
  const demo = start(ENTER, [root, user, 'cd sallen; npm start -- --osc-port 0 --http-port 0 --set q=7']);
  const [, port] = await until(() => {
    if (demo.child.exitCode !== null) throw new Error(demo.output.stderr);
    return /OSC is on port \d+.*:(\d+)/.exec(demo.output.stderr);
  }, 3_000_000);
  const status = async () => (await fetch(`http://127.0.0.1:${port}/api/status`)).json();
  await until(async () => (await status()).meters.output.some((peak: number) => peak > 0.01));
  expect((await status()).parameters.q).toBe(7);
  await demo.stop('SIGKILL');
  return demo.output.stderr;
}

test.each(['player', 'root'])('npm start, npm test and the service work for %s', async (user) => {
  const root = await freshDebian();
  await enter(root, 'root', 'useradd --create-home player; chmod 700 /home/player');
  await enter(root, 'root', `chown -R ${user} /srv/repository`);
  writeFileSync(join(root, 'etc/sudoers.d/player'), 'player ALL=(ALL) NOPASSWD: ALL\n');
  await enter(root, user, 'git clone -q /srv/repository sallen');

  const first = await playDemo(root, user);
  expect(first).toMatch(/installing system packages.*: g\+\+ .*jackd2\n/);
  expect(first).toContain('no sound card');
  expect(await playDemo(root, user)).not.toMatch(/installing|patched|compiling/);

  expect(await enter(root, user, 'cd sallen; NO_COLOR=1 npm test')).toMatch(/Tests +\d+ passed/);

  await enter(root, 'root', `${INSTALL} systemd`);
  const installed = await enter(root, user, 'cd sallen; sudo npm link; sudo sallen service install');
  expect(installed).toContain('sallen starts at the next boot');
  const unit = readFileSync(join(root, 'etc/systemd/system/sallen.service'), 'utf8');
  expect(unit).toMatch(/^BindReadOnlyPaths=".*\/sallen"$/m);
});
