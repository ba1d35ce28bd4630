// What the set-up steps share. They run before any dependency is installed, so they import Node alone.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** False in an installed package, which comes compiled and patched and lacks only the addon. */
export const IS_CHECKOUT = existsSync(join(ROOT, 'src'));

/** Its message names the cause and the remedy, so it is shown without a stack. */
export class SetupError extends Error {}

/** All output goes to standard error: standard output belongs to `npm pack --json` and the like. */
export function say(message) {
  process.stderr.write(`sallen: ${message}\n`);
}

export function succeeds(command, ...args) {
  return spawnSync(command, args, { cwd: ROOT, stdio: ['inherit', 2, 2] }).status === 0;
}

export function onPath(command) {
  const folders = [...(process.env.PATH ?? '').split(':'), '/usr/sbin', '/sbin'];
  return folders.some((folder) => existsSync(join(folder, command)));
}

export async function main(steps) {
  try {
    if (parseInt(process.versions.node) < 20) {
      throw new SetupError(
        `Node 20 or newer is needed, and this is ${process.version}. See docs/reference/service.md.`,
      );
    }
    await steps();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}
