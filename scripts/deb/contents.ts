/** Lays out the files that the package installs. */

import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type * as Unit from '../../src/daemon/systemd/unit.js';
import { importFromCheckout } from '../docs/commands/built.js';
import { bashCompletion, loadVocabulary } from '../docs/commands/completion.js';
import { manualPage } from '../docs/commands/manual.js';
import { loadProgram, outlineOf } from '../docs/commands/outline.js';
import { type Architecture, compileAddon } from './architectures.js';
import { changelog, type Release } from './control.js';
import { copyright } from './copyright.js';
import { copy, filesUnder, put } from './files.js';
import { bundledModules, copyModules } from './modules.js';

export const compressed = (text: string): Buffer => gzipSync(text, { level: 9 });

async function putProgram(tree: string, architecture: Architecture): Promise<void> {
  const root = join(tree, 'usr/lib/sallen');
  for (const folder of ['dist', 'config']) copy(folder, join(root, folder));
  copy('.', root, ['package.json']);
  copyModules(root, architecture);
  await compileAddon(architecture, join(root, 'build/sallen.node'));

  // Debian's Node, whatever comes first on the user's PATH.
  const main = 'dist/cli/main.js';
  put(join(root, main), readFileSync(main, 'utf8').replace(/^#!.*/, '#!/usr/bin/node'));
  mkdirSync(join(tree, 'usr/bin'));
  symlinkSync(`../lib/sallen/${main}`, join(tree, 'usr/bin/sallen'));
}

async function putUnits(tree: string): Promise<void> {
  const { RIGHTS } = await importFromCheckout<typeof Unit>('dist/daemon/systemd/unit.js');
  for (const [file, path] of RIGHTS) put(join(tree, 'usr/lib', path), readFileSync(join('systemd', file)));
  for (const [from, to] of Object.entries({ systemd: 'system', 'systemd/user': 'user' })) {
    for (const file of ['sallen.service', 'sallen@.service']) {
      // The first line marks a unit that was installed from a clone.
      const text = readFileSync(join(from, file), 'utf8')
        .replace(/^#.*/, '# The sallen package installs this unit.')
        .replace('/usr/bin/env sallen', '/usr/bin/sallen');
      put(join(tree, 'usr/lib/systemd', to, file), text);
    }
  }
}

async function putDocuments(tree: string, release: Release): Promise<void> {
  const share = join(tree, 'usr/share');
  const program = outlineOf(await (await loadProgram()).createProgram());
  put(join(share, 'man/man1/sallen.1.gz'), compressed(manualPage(program, release.version, release.date)));
  put(join(share, 'bash-completion/completions/sallen'), bashCompletion(program, await loadVocabulary()));

  const doc = join(share, 'doc/sallen');
  copy('.', doc, [
    'README.md',
    ...['docs', 'patches']
      .flatMap((at) => filesUnder(at).map((file) => join(at, file)))
      .filter((file) => !file.startsWith('docs/clips/')),
  ]);
  put(join(doc, 'copyright'), copyright(bundledModules()));
  put(join(doc, 'changelog.gz'), compressed(changelog(release)));
}

export async function putContents(tree: string, architecture: Architecture, release: Release): Promise<void> {
  await putDocuments(tree, release);
  await putUnits(tree);
  await putProgram(tree, architecture);
}
