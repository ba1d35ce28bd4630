import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { JsonObject } from './compare.js';

export const THIS_BUILD = fileURLToPath(new URL('../..', import.meta.url));
const FOLDER = fileURLToPath(new URL('releases', import.meta.url));

export const RELEASES = readdirSync(FOLDER).map((version) => {
  const folder = join(FOLDER, version);
  const read = <T = JsonObject>(name: string) =>
    JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8')) as T;
  const { probes, renders } = read<{ probes: string[]; renders: string[] }>('release');
  return { version, folder, read, probes, renders };
});
