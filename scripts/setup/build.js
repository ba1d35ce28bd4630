// Compiles the TypeScript and the addon, each only if what it is made from has changed.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, say, SetupError, succeeds } from './shell.js';

const ENGINE_SCRIPTS = ['scripts/build-engine.js', 'scripts/engine-tuning.js'];

export async function buildTypeScript() {
  await make(
    'dist/cli/main.js',
    [
      'src',
      ...ENGINE_SCRIPTS,
      'scripts/build-command.js',
      'scripts/build-panel.js',
      'tsconfig.json',
      'package.json',
      'package-lock.json',
    ],
    () => {
      say('compiling TypeScript');
      // From nothing, so that the output of a deleted source file is neither tested nor packed.
      for (const stale of ['dist', 'build/tsc.tsbuildinfo', 'build/panel.tsbuildinfo'])
        rmSync(join(ROOT, stale), { recursive: true, force: true });
      if (!succeeds('npm', 'run', '--silent', '--global=false', 'compile')) {
        throw new SetupError('the TypeScript did not compile. The errors are above.');
      }
    },
  );
}

/** The engine as tests or benchmarks take it. */
export async function buildProbe(build) {
  await make(`build/engine/${build}.wasm`, ['src/dsp', ...ENGINE_SCRIPTS, 'package-lock.json'], () => {
    if (!succeeds(process.execPath, 'scripts/build-engine.js', build)) {
      throw new SetupError('the engine did not compile. The errors are above.');
    }
  });
}

export async function buildNative() {
  await make(
    'build/sallen.node',
    ['native', 'node_modules/naudiodon/src', 'scripts/build-addon.js'],
    async () => {
      say('compiling the audio addon');
      const { buildAddon } = await import('../build-addon.js');
      await buildAddon().catch((error) => {
        throw new SetupError(`the audio addon did not compile. ${error.message}`);
      });
    },
  );
}

/** Goes by content, not by time: a Raspberry Pi has no clock of its own. */
async function make(output, inputs, recipe) {
  const stamp = join(ROOT, 'build', `${output.replaceAll('/', '-')}.stamp`);
  const hash = createHash('sha256').update(process.arch);
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(join(ROOT, file)));
  const digest = hash.digest('hex');
  if (existsSync(join(ROOT, output)) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;

  mkdirSync(join(ROOT, 'build'), { recursive: true });
  rmSync(stamp, { force: true });
  await recipe();
  writeFileSync(stamp, digest);
}

function filesUnder(path) {
  if (!statSync(join(ROOT, path)).isDirectory()) return [path];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}
