/** Where files live when nobody says: the XDG base directories, and what systemd provides. */

import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

function xdg(variable: string, fallback: string): string {
  const given = process.env[variable];
  return join(given && isAbsolute(given) ? given : join(homedir(), fallback), 'sallen');
}

export function findConfig(): string | undefined {
  return [xdg('XDG_CONFIG_HOME', '.config'), '/etc/sallen']
    .map((dir) => join(dir, 'sallen.toml'))
    .find(existsSync);
}

export function defaultStateDir(): string {
  return process.env.STATE_DIRECTORY?.split(':')[0] || xdg('XDG_STATE_HOME', '.local/state');
}

/** Also expands `~`, which a shell leaves alone in a file and after `--flag=`. */
export function absolute(path: string, from = '.'): string {
  return resolve(from, path.replace(/^~(?=\/|$)/, homedir));
}
