// Bundles the panel into one script and one style sheet. `tsc -p src/panel` only checks its types.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from './setup/shell.js';

const outdir = join(ROOT, 'dist/assets/panel');

buildSync({
  absWorkingDir: ROOT,
  entryPoints: { main: './src/panel/main' },
  outdir,
  bundle: true,
  minify: true,
  format: 'esm',
  // The first versions with <dialog>, :has() and container queries.
  target: ['chrome105', 'firefox121', 'safari16'],
  banner: {
    js: `/*! Contains Preact.\n\n${readFileSync(join(ROOT, 'node_modules/preact/LICENSE'), 'utf8')}*/`,
  },
  logLevel: 'warning',
});
cpSync(join(ROOT, 'src/panel/static'), outdir, { recursive: true });
