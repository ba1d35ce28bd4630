// Installs and builds whatever is still missing for a purpose, and is silent if nothing is.
// usage: node scripts/setup.js [run | demo | test | docs | slow | lv2 | deb | platforms | bench]
import { buildNative, buildProbe, buildTypeScript } from './setup/build.js';
import { installPackages } from './setup/packages.js';
import { IS_CHECKOUT, main } from './setup/shell.js';

const PROBES = { test: 'checked', slow: 'checked', platforms: 'checked', bench: 'bench' };
const purpose = process.argv[2] ?? 'run';

await main(async () => {
  installPackages(purpose);
  if (IS_CHECKOUT) {
    const { installDependencies } = await import('./setup/dependencies.js');
    await installDependencies();
    await buildTypeScript();
    if (PROBES[purpose]) await buildProbe(PROBES[purpose]);
  }
  await buildNative();
});
