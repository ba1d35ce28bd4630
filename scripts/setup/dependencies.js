// Brings a checkout's node_modules to what package-lock.json and patches/ say.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, say, SetupError, succeeds } from './shell.js';

const MODULES = join(ROOT, 'node_modules');
const PATCHED = readdirSync(join(ROOT, 'patches')).map((file) => basename(file, '.patch'));
/** A copy of the patch, left in the patched package. It also tells its users what was changed. */
const APPLIED = 'sallen.patch';

const read = (...path) => (existsSync(join(...path)) ? readFileSync(join(...path), 'utf8') : undefined);

export async function installDependencies() {
  if (isInstalled() && (await patchAll())) return;
  say('installing npm packages');
  // No dependency's install script is needed, and naudiodon's fails on ARM. The other flags undo
  // what an npm command that called us may have left in the environment.
  const flags = [
    '--global=false',
    '--location=project',
    '--dry-run=false',
    '--include=dev',
    '--include=optional',
  ];
  if (!succeeds('npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund', `--prefix=${ROOT}`, ...flags)) {
    throw new SetupError('npm could not install the dependencies. Check the network, then try again.');
  }
  if (!(await patchAll())) throw new SetupError('a file in patches/ does not fit its package.');
}

/**
 * naudiodon is optional only so that npm carries on when that package's own build fails. npm then
 * drops it, which shows here as a missing package.
 */
function isInstalled() {
  const { packages } = JSON.parse(read(ROOT, 'package-lock.json'));
  return Object.entries(packages)
    .filter(
      ([path, { optional, devOptional }]) =>
        path && (!(optional || devOptional) || PATCHED.includes(basename(path))),
    )
    .every(([path, { version }]) => JSON.parse(read(ROOT, path, 'package.json') ?? '{}').version === version);
}

/** False if a package is not as published, such as when an older patch is in it. */
async function patchAll() {
  for (const name of PATCHED) {
    const folder = join(MODULES, name);
    const patch = read(ROOT, 'patches', `${name}.patch`);
    const applied = read(folder, APPLIED);
    if (applied === patch) continue;
    if (applied !== undefined || !(await apply(patch, folder))) return false;
    if (name === 'naudiodon') keepSourcesOnly(folder);
    writeFileSync(join(folder, APPLIED), patch);
    // npm's record of the tree would hide the changed manifests from `npm pack`.
    rmSync(join(MODULES, '.package-lock.json'), { force: true });
    say(`patched ${name}`);
  }
  return true;
}

async function apply(patch, folder) {
  const { applyPatch, parsePatch } = await import('diff');
  for (const change of parsePatch(patch)) {
    const path = join(folder, change.newFileName.replace(/^[^/]+\//, ''));
    const patched = applyPatch(read(path) ?? '', change);
    if (patched === false) return false;
    // The Apache licence asks for a notice in each changed file.
    writeFileSync(path, `// Changed for sallen: see ${APPLIED} in this package.\n${patched}`);
  }
  return true;
}

/** The addon is built from naudiodon's sources, so its own build, binaries and helpers are not shipped. */
function keepSourcesOnly(folder) {
  const manifest = JSON.parse(read(folder, 'package.json'));
  const sourcesOnly = { ...manifest, scripts: {}, dependencies: {}, gypfile: false };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(sourcesOnly, null, 2));
  for (const unused of ['binding.gyp', 'build', 'portaudio', 'scratch']) {
    rmSync(join(folder, unused), { recursive: true, force: true });
  }
}
