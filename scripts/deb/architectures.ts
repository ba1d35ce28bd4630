/** The processors that the package is built for, and the binaries in it. */

import { homedir } from 'node:os';
import { join } from 'node:path';
import { importFromCheckout } from '../docs/commands/built.js';
import { run } from './files.js';

export interface Architecture {
  debian: string;
  /** As `process.arch` has it. */
  node: string;
  /** Debian puts this before the names of its compilers, the host's own too. */
  triplet: string;
}

export const ARCHITECTURES: Architecture[] = [
  { debian: 'amd64', node: 'x64', triplet: 'x86_64-linux-gnu' },
  { debian: 'arm64', node: 'arm64', triplet: 'aarch64-linux-gnu' },
];

interface AddonScript {
  buildAddon(options: { cxx: string; flags: string[]; output: string }): Promise<void>;
}

function crossFlags({ debian, triplet }: Architecture): string[] {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const sysroot = join(cache, 'sallen', `sysroot-${debian}`);
  run('scripts/deb/sysroot', debian, sysroot);
  return ['-idirafter', join(sysroot, 'usr/include'), `-L${join(sysroot, 'usr/lib', triplet)}`];
}

/** Always afresh: the checkout's own addon may be a developer's, with a sanitizer in it. */
export async function compileAddon(architecture: Architecture, output: string): Promise<void> {
  const cxx = `${architecture.triplet}-g++`;
  run(cxx, '--version');
  const flags = [
    `-ffile-prefix-map=${process.cwd()}=.`,
    '-Wl,-z,relro',
    ...(architecture.node === process.arch ? [] : crossFlags(architecture)),
  ];
  const script = await importFromCheckout<AddonScript>('scripts/build-addon.js');
  await script.buildAddon({ cxx, flags, output });
}

export function strip({ triplet }: Architecture, binaries: string[]): void {
  run(`${triplet}-strip`, '--strip-unneeded', '--remove-section=.comment', ...binaries);
}

/** The C library, in a version that has every symbol which `binaries` use. */
export function cLibrary({ triplet }: Architecture, binaries: string[]): string {
  const symbols = run(`${triplet}-readelf`, '--version-info', ...binaries);
  const minors = [...symbols.matchAll(/GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor));
  return `libc6 (>= 2.${Math.max(...minors)})`;
}

export function runtimeLibraries(architecture: Architecture, binaries: string[]): string[] {
  const compiler = parseInt(run(`${architecture.triplet}-g++`, '-dumpversion'));
  return [cLibrary(architecture, binaries), 'libgcc-s1', `libstdc++6 (>= ${compiler})`];
}
