import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { shell } from '../support/package.js';

export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sallen');

/** The folder of an npm package, fetched once. `--force` allows one that is made for another CPU. */
export async function fetched(name: string, version: string): Promise<string> {
  const prefix = join(CACHE, `${name}-${version}`);
  const folder = join(prefix, 'node_modules', name);
  if (!existsSync(folder)) {
    mkdirSync(prefix, { recursive: true });
    await shell(prefix, `npm install --prefix . --force --ignore-scripts --no-bin-links ${name}@${version}`);
  }
  return folder;
}
