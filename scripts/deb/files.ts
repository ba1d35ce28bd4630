/** What the steps of the build share. */

import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Its message names the cause and the remedy, so it is shown without a stack. */
export class BuildError extends Error {}

export function run(command: string, ...args: string[]): string {
  try {
    return execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new BuildError(`${command} ${missing ? 'is not installed' : 'failed. Its message is above'}.`);
  }
}

/** The paths, from `folder`, of the files in and below it, in an order that is the same on every host. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory()
        ? filesUnder(join(folder, entry.name)).map((path) => join(entry.name, path))
        : entry.isFile()
          ? [entry.name]
          : [],
    )
    .sort();
}

/** A script becomes executable and nothing else does, whatever the checkout's modes are. */
export function put(path: string, content: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode: content.slice(0, 2).toString() === '#!' ? 0o755 : 0o644 });
}

export function copy(from: string, to: string, files = filesUnder(from)): void {
  for (const file of files) put(join(to, file), readFileSync(join(from, file)));
}

export function readJson<Content>(path: string): Content {
  return JSON.parse(readFileSync(path, 'utf8')) as Content;
}
