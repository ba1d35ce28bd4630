/** Debian 13 in a folder, which Raspberry Pi OS is based on. Needs root. */

import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../support/package.js';
import { CACHE } from './cache.js';

export const ENTER = 'test/platforms/enter';
export const INSTALL = 'DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends';

/** The root shares the host's network while it is made, so no package may start its service. */
export const installWithoutStarting = (packages: string) => `
  printf '#!/bin/sh\\nexit 101\\n' >/usr/sbin/policy-rc.d; chmod +x /usr/sbin/policy-rc.d
  ${INSTALL} ${packages}
  rm /usr/sbin/policy-rc.d; apt-get clean`;

/** Returns all that the command printed, and rejects with that if it fails. */
export async function enter(root: string, user: string, command: string): Promise<string> {
  const { stdout, stderr } = await shell('.', `${ENTER} ${root} ${user} "$COMMAND"`, { COMMAND: command });
  return stdout + stderr;
}

async function cached(name: string, make: (root: string) => Promise<unknown>): Promise<string> {
  const root = join(CACHE, `debian-13-${name}`);
  if (!existsSync(root)) {
    const unfinished = `${root}.unfinished`;
    rmSync(unfinished, { recursive: true, force: true });
    mkdirSync(unfinished, { recursive: true });
    await make(unfinished);
    renameSync(unfinished, root);
  }
  return root;
}

/** As debootstrap leaves it. Like `debianWith`, it is made once and kept: change only a copy. */
export function minimalDebian(): Promise<string> {
  return cached('minimal', (root) => shell('.', `debootstrap --variant=minbase trixie ${root}`));
}

/** The minimal Debian, or `base`, after `setUp`, a command that root runs in it. */
export function debianWith(name: string, setUp: string, base = minimalDebian): Promise<string> {
  return cached(name, async (root) => {
    await shell('.', `cp -aT ${await base()} ${root}`);
    await enter(root, 'root', `apt-get -qq update; ${setUp}`);
  });
}

/** Returns the copy, which is in `folder`. */
export async function copyOf(root: string, folder: string): Promise<string> {
  const copy = join(folder, 'debian');
  await shell('.', `cp -a ${root} ${copy}`);
  return copy;
}
