/** Runs the programs that manage the network. No secret may be among their arguments: every user can list those. */

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../base/errors.js';

/** A user's PATH lacks the sbin folders. */
const FOLDERS = [...(process.env.PATH?.split(':').filter(Boolean) ?? []), '/usr/sbin', '/sbin'];
/** nmcli's exit status when the service does not run. */
const NOT_RUNNING = 8;
/** Longer than nmcli's own 90 s. */
const LIMIT_MS = 120_000;
const TAKES_OVER = 'If another program manages the network here, this may cut your connection.';

/** The program ran, and said no. */
export class Refused extends Failure {
  constructor(
    program: string,
    readonly reason: string,
    readonly status: number | null,
  ) {
    super(`${program} failed: ${reason}`);
  }
}

export function findProgram(name: string): string | undefined {
  return FOLDERS.map((folder) => join(folder, name)).find(existsSync);
}

export function requireProgram(name: string, debianPackage: string, job: string): string {
  const path = findProgram(name);
  if (path) return path;
  throw new Failure(
    `the hotspot needs ${name}, which ${job}. Install it with: sudo apt install ${debianPackage}`,
  );
}

function run(name: string, path: string, args: string[]): string {
  const env = { ...process.env, LC_ALL: 'C.UTF-8', LANGUAGE: '' };
  const { error, status, stdout, stderr } = spawnSync(path, args, {
    encoding: 'utf8',
    env,
    timeout: LIMIT_MS,
  });
  if (status === 0) return stdout;
  if (name === 'nmcli' && (status === NOT_RUNNING || stderr?.includes('Could not create NMClient'))) {
    throw new Failure(
      `NetworkManager is not running. Start it with: sudo systemctl enable --now NetworkManager\n${TAKES_OVER}`,
    );
  }
  const reason = error?.message ?? stderr.split('\n')[0].replace(/^Error: |\.$/g, '');
  throw new Refused(name, reason || `status ${status}`, status);
}

export function nmcli(...args: string[]): string {
  const path = findProgram('nmcli');
  if (!path) {
    throw new Failure(
      `the hotspot needs NetworkManager. Install it with: sudo apt install network-manager wpasupplicant\n${TAKES_OVER}`,
    );
  }
  return run('nmcli', path, ['--terse', '--escape', 'no', ...args]);
}

/** What `nmcli … show` prints: one record for each time that the first of `names` comes. */
export function nmRecords(names: string[], ...args: string[]): Record<string, string>[] {
  const records: Record<string, string>[] = [];
  for (const line of nmcli('--mode', 'multiline', '--fields', names.join(','), ...args).split('\n')) {
    const [, name, value] = /^([^:]+):(.*)$/.exec(line) ?? [];
    if (name === names[0]) records.push({});
    if (name && records.length > 0) records[records.length - 1][name] = value;
  }
  return records;
}

export function requireIw(): string {
  return requireProgram('iw', 'iw', 'looks for phones and for known networks');
}

export function iw(...args: string[]): string {
  return run('iw', requireIw(), args);
}

export function systemctl(...args: string[]): string {
  return run('systemctl', requireProgram('systemctl', 'systemd', 'is part of systemd'), args);
}

/** Undefined if the program said no. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refused) return undefined;
    throw error;
  }
}
