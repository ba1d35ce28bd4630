// npm's hook after an install and before a pack. It builds as set-up does, but leaves the system alone.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildNative, buildTypeScript } from './setup/build.js';
import { missingPackages } from './setup/packages.js';
import { IS_CHECKOUT, main, ROOT, say } from './setup/shell.js';

const { env } = process;
/** npm installs from git by making a temporary clone, running `npm install` in it, and packing it. */
const inTemporaryClone = IS_CHECKOUT && /\/tmp\/git-clone[^/]+\/$/.test(ROOT);
const packing = inTemporaryClone || ['pack', 'publish'].includes(env.npm_command);

/**
 * Under `npm install -g git+…` that inner install is global too, and links the temporary clone into
 * the prefix. The package would be unpacked through the link and vanish with the clone.
 */
function unlinkTemporaryClone() {
  if (env.npm_config_global !== 'true' && env.npm_config_location !== 'global') return;
  const target = join(env.npm_config_global_prefix, 'lib/node_modules/sallen');
  if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(target) !== realpathSync(ROOT)) return;
  unlinkSync(target);
  mkdirSync(target);
}

await main(async () => {
  if (IS_CHECKOUT) {
    if (inTemporaryClone) unlinkTemporaryClone();
    const { installDependencies } = await import('./setup/dependencies.js');
    await installDependencies();
    await buildTypeScript();
  }
  // A package holds no addon: each host builds its own, against its own PortAudio.
  if (packing) return;

  const missing = missingPackages('build');
  if (missing.length === 0) return buildNative();
  // Everything but live audio works without it, and `sallen run` and `sallen doctor` repeat the remedy.
  say(`the audio addon needs ${missing.join(', ')}. Install them and build it with:`);
  say(`  node ${join(ROOT, 'scripts/setup.js')}`);
});
