// Bundles the command and the audio thread, over what tsc wrote for those two. Node takes about a millisecond to
// load a module, and a launch would else load some four hundred. The rest of dist is for scripts and tests.
import { chmodSync, readFileSync } from 'node:fs';
import { join, posix, relative } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from './setup/shell.js';

/** The packages that are ES modules. The others stay as they are installed, and are loaded when they are first used. */
const INSIDE = ['zod', 'smol-toml', 'uqr'];
const BANNER = [
  ...INSIDE.map(
    (name) =>
      `/*! Contains ${name}.\n\n${readFileSync(join(ROOT, 'node_modules', name, 'LICENSE'), 'utf8')}*/`,
  ),
  "const require = (await import('node:module')).createRequire(import.meta.url);",
];

function plugin(folder) {
  const setup = ({ onLoad, onResolve }) => {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (kind === 'entry-point' || INSIDE.includes(path)) return undefined;
      return kind === 'require-call' ? { path, external: true } : { path, namespace: 'installed' };
    });
    onLoad({ filter: /./, namespace: 'installed' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
    // Its messages in forty other languages.
    onLoad({ filter: /zod\/v4\/locales\/index\.js$/ }, () => ({ contents: '' }));
    // A module finds files from where tsc would have put it.
    onLoad({ filter: /\/src\/.*\.ts$/ }, ({ path }) => {
      const compiled = posix.relative(folder, relative(join(ROOT, 'src'), path).replace(/ts$/, 'js'));
      const url = `new URL('./${compiled}', import.meta.url)`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url), loader: 'ts' };
    });
  };
  return { name: 'sallen', setup };
}

function bundle(folder, name) {
  return build({
    absWorkingDir: ROOT,
    entryPoints: [`src/${folder}/${name}.ts`],
    outdir: `dist/${folder}`,
    bundle: true,
    banner: { js: BANNER.join('\n') },
    format: 'esm',
    platform: 'node',
    target: 'node20',
    plugins: [plugin(folder)],
    logLevel: 'warning',
  });
}

await Promise.all([bundle('cli', 'main'), bundle('daemon/audio/thread', 'worker')]);
chmodSync(join(ROOT, 'dist/cli/main.js'), 0o755);
