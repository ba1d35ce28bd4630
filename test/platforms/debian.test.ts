// Follows the README in a minimal Debian that has only Node and git. Needs root.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snapshot } from '../support/package.js';
import { start } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';
import { until } from '../support/until.js';
import { copyOf, debianWith, ENTER, enter, INSTALL } from './debian-root.js';

async function freshDebian(): Promise<string> {
  const base = await debianWith('npm', `${INSTALL} nodejs npm git sudo ca-certificates`);
  const root = await copyOf(base, scratchDir());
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
