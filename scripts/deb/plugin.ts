/** What goes into sallen-lv2, the plug-in's package. */

import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Architecture, cLibrary, strip } from './architectures.js';
import { compressed } from './contents.js';
import { changelog, type Fields, type Release } from './control.js';
import { put, run } from './files.js';

const DESCRIPTION = `filter pedal for guitar and synthesizer, as an LV2 plug-in
 The engine of the sallen pedal, in mono and stereo, with its factory presets:
 wah, envelope filter, phaser, vowels and synth. It follows the host's tempo
 and MIDI notes. It needs neither the sallen daemon nor Node.js.`;

const COMPILED_IN = `
sallen.so also contains code from:

wabt's wasm2c runtime   Apache-2.0   Copyright 2018 WebAssembly Community Group participants
AssemblyScript          Apache-2.0   Copyright The AssemblyScript Authors
SIMDe                   MIT          Copyright 2021 Evan Nemerson
LV2                     ISC          Copyright David Robillard

The Apache licence is in /usr/share/common-licenses/Apache-2.0.
`;

export function putPlugin(tree: string, architecture: Architecture, release: Release): Fields {
  const folder = join(tree, 'usr/lib/lv2');
  run('env', `CC=${architecture.triplet}-gcc`, 'npm', 'run', '--silent', 'lv2', '--', '--out', folder);
  const binary = join(folder, 'sallen.lv2/sallen.so');
  strip(architecture, [binary]);
  chmodSync(binary, 0o644);
  const doc = join(tree, 'usr/share/doc/sallen-lv2');
  put(join(doc, 'copyright'), readFileSync('LICENSE', 'utf8') + COMPILED_IN);
  put(join(doc, 'changelog.gz'), compressed(changelog(release)));
  return { Depends: cLibrary(architecture, [binary]), Provides: 'lv2-plugin', Description: DESCRIPTION };
}
