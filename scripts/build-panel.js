// Bundles the panel into one script and one style sheet. `tsc -p src/panel` only checks its types.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from './setup/shell.js';

const outdir = join(ROOT, 'dist/assets/panel');

buildSync({
  absWorkingDir: ROOT,
  entryPoints: ['src/panel/main.tsx', 'src/panel/styles.css'],
  outdir,
  bundle: true,
  minify: true,
  loader: { '.mp4': 'dataurl' },
  format: 'esm',
  // The first versions with all that the panel uses, such as :has() and Array.prototype.with.
  target: ['chrome110', 'firefox121', 'safari16'],
  banner: {
    js: `/*! Contains Preact.\n\n${readFileSync(join(ROOT, 'node_modules/preact/LICENSE'), 'utf8')}*/`,
  },
  logLevel: 'warning',
});
cpSync(join(ROOT, 'src/panel/static'), outdir, { recursive: true });
