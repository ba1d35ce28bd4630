/** The npm packages that the Debian package bundles. package-lock.json decides which. */

import { join } from 'node:path';
import type { Architecture } from './architectures.js';
import { copy, filesUnder, readJson } from './files.js';

type Locked = Partial<Record<'dev' | 'optional' | 'devOptional', boolean>>;

/** Its C++ is compiled into the addon. The other optional packages are never loaded. */
const COMPILED_IN = ['node_modules/naudiodon'];

/** Nested packages have their own lines in the lock file. */
const UNUSED_FOLDER =
  /^(node_modules|bower_components|tests?|fixtures|docs?|examples?|benchmarks?)\/|(^|\/)\./;
const UNUSED_FILE =
  /\.(md|[cm]?ts|map|c|cc|cpp|h|def|gypi?|sh|ya?ml|html|ico)$|(^|\/)(test|bench\w*|example)\.js$/i;

function loadedModules(): string[] {
  const { packages } = readJson<{ packages: Record<string, Locked> }>('package-lock.json');
  return Object.entries(packages)
    .filter(([path, { dev, optional, devOptional }]) => path && !dev && !optional && !devOptional)
    .map(([path]) => path);
}

/** The folder of every npm package that has code in the Debian package. */
export function bundledModules(): string[] {
  return [...loadedModules(), ...COMPILED_IN].sort();
}

/** Copies what runs, and of the prebuilt addons only the one for `architecture`. */
export function copyModules(to: string, architecture: Architecture): void {
  const isForeign = (file: string): boolean =>
    file.startsWith('prebuilds/') && !file.includes(`linux-${architecture.node}/`);
  for (const folder of loadedModules()) {
    const used = filesUnder(folder).filter(
      (file) => !UNUSED_FOLDER.test(file) && !UNUSED_FILE.test(file) && !isForeign(file),
    );
    copy(folder, join(to, folder), used);
  }
}
