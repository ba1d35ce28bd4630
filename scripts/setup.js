// Installs and builds whatever is still missing for a purpose, and is silent if nothing is.
// usage: node scripts/setup.js [run | demo | test | slow | platforms | bench]
import { buildNative, buildTypeScript } from './setup/build.js';
import { installPackages } from './setup/packages.js';
import { IS_CHECKOUT, main } from './setup/shell.js';

await main(async () => {
  installPackages(process.argv[2] ?? 'run');
  if (IS_CHECKOUT) {
    const { installDependencies } = await import('./setup/dependencies.js');
    await installDependencies();
    await buildTypeScript();
  }
  await buildNative();
});
