import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** One result of `sallen doctor`. The field names and the checks' names are public: `doctor --json`. */
export interface Finding {
  check: string;
  /** `warn`: the pedal plays, but worse or with less. `fail`: it does not play. */
  level: 'ok' | 'warn' | 'fail';
  message: string;
  /** Shell commands that mend it, one to a line. */
  remedy?: string;
}

/** What the checks of the host read. Tests give them a folder that stands for /. */
export interface Host {
  root: string;
  user: string;
  uid: number;
  /** Of this process, which keeps the groups that it had at login. */
  gids: number[];
}

/** Empty if there is no such file, or if it may not be read. */
export function read(host: Host, path: string): string {
  try {
    return readFileSync(join(host.root, path), 'utf8').trim();
  } catch {
    return '';
  }
}

/** The paths in a folder whose last part matches. */
export function list(host: Host, folder: string, pattern: RegExp): string[] {
  try {
    const names = readdirSync(join(host.root, folder)).filter((name) => pattern.test(name));
    return names.sort().map((name) => `${folder}/${name}`);
  } catch {
    return [];
  }
}
