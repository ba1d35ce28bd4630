/** `npm run deb`: builds the Debian package for each architecture, and prints the path of each. */

import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { type Architecture, ARCHITECTURES, runtimeLibraries, strip } from './architectures.js';
import { putContents } from './contents.js';
import { daemonFields, type Fields, putControl, type Release, thisRelease } from './control.js';
import { BuildError, copy, filesUnder, run } from './files.js';
import { putPlugin } from './plugin.js';

async function putDaemon(tree: string, architecture: Architecture, release: Release): Promise<Fields> {
  await putContents(tree, architecture, release);
  const binaries = filesUnder(tree).flatMap((file) => (file.endsWith('.node') ? [join(tree, file)] : []));
  strip(architecture, binaries);
  for (const binary of binaries) chmodSync(binary, 0o644);
  return daemonFields(runtimeLibraries(architecture, binaries));
}

const PACKAGES = { sallen: putDaemon, 'sallen-lv2': putPlugin };

async function build(
  name: keyof typeof PACKAGES,
  architecture: Architecture,
  release: Release,
  folder: string,
): Promise<string> {
  const tree = mkdtempSync(join(tmpdir(), 'sallen-deb-'));
  try {
    chmodSync(tree, 0o755);
    putControl(tree, name, architecture, release, await PACKAGES[name](tree, architecture, release));
    if (name === 'sallen') copy('scripts/deb/debian', join(tree, 'DEBIAN'));
    const path = join(folder, `${name}_${release.version}_${architecture.debian}.deb`);
    run('dpkg-deb', '--root-owner-group', '-Zxz', '--build', tree, path);
    return path;
  } finally {
    rmSync(tree, { recursive: true, force: true });
  }
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new BuildError(`cannot make the folder ${folder}. Give another with --out. (${String(error)})`);
  }
}

const { out, arch, lv2 } = new Command('npm run deb --')
  .option('--out <dir>', 'the folder to write the packages to (default: build)')
  .addOption(
    new Option('--arch <name>', 'build for this one only').choices(ARCHITECTURES.map(({ debian }) => debian)),
  )
  .option('--lv2', "build the plug-in's package, sallen-lv2, in place of the pedal's")
  .showHelpAfterError()
  .parse()
  .opts<{ out?: string; arch?: string; lv2?: boolean }>();

// npm runs this in the checkout, wherever the user is.
const folder = out === undefined ? resolve('build') : resolve(process.env.INIT_CWD ?? '.', out);
// A Raspberry Pi builds only its own package, unless it is asked for another.
const wanted = ARCHITECTURES.filter(({ debian, node }) =>
  arch ? debian === arch : process.arch !== 'arm64' || node === 'arm64',
);
const release = thisRelease();
process.env.SOURCE_DATE_EPOCH = String(release.date.getTime() / 1000);
process.umask(0o022);
try {
  makeFolder(folder);
  for (const architecture of wanted)
    console.log(await build(lv2 ? 'sallen-lv2' : 'sallen', architecture, release, folder));
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(`sallen: ${error.message}`);
  process.exitCode = 1;
}
