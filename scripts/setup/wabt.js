// wabt's wasm2c turns the engine into C for the plug-in. Debian 12's is too old for SIMD, so there it comes from conda-forge.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { onPath, say, SetupError, succeeds } from './shell.js';

const OLDEST = '1.0.36';
const CACHED = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sallen/wabt');

const isRecent = (version = '') => version.localeCompare(OLDEST, 'en', { numeric: true }) >= 0;
const outputOf = (command, ...args) => spawnSync(command, args, { encoding: 'utf8' }).stdout ?? '';

/** Returns the paths of its parts, or undefined. */
export function findWabt() {
  for (const prefix of [CACHED, '/usr/local', '/usr']) {
    const wasm2c = join(prefix, 'bin/wasm2c');
    // Debian has both, and only the first is whole.
    const sources = ['src/wasm2c', 'share/wabt/wasm2c'].map((each) => join(prefix, each)).find(existsSync);
    if (!sources || !isRecent(outputOf(wasm2c, '--version'))) continue;
    const runtime = ['wasm-rt-impl.c', 'wasm-rt-mem-impl.c'].map((name) => join(sources, name));
    return { wasm2c, include: join(prefix, 'include'), runtime };
  }
  return undefined;
}

export function aptHasWabt() {
  return isRecent(/^Version: (.*)/m.exec(outputOf('apt-cache', 'show', '--no-all-versions', 'wabt'))?.[1]);
}

export function installWabt() {
  if (findWabt()) return;
  if (onPath('micromamba')) {
    say('installing wabt from conda-forge');
    succeeds('micromamba', 'create', '-qy', '-p', CACHED, '-c', 'conda-forge', `wabt>=${OLDEST}`);
  }
  if (findWabt()) return;
  throw new SetupError(
    `the plug-in needs wabt ${OLDEST} or newer, as Debian 13 has it. Install it under /usr/local, or install micromamba, which gets it from conda-forge. Then try again.`,
  );
}
