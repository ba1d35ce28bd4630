// `npm run lv2`: builds the plug-in's bundle, and prints its path.
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { main, ROOT } from '../setup/shell.js';
import { buildBundle } from './bundle.js';

const { out = join(ROOT, 'build') } = new Command('npm run lv2 --')
  .option('--out <dir>', 'the folder to write sallen.lv2 to, such as ~/.lv2 (default: build)')
  .showHelpAfterError()
  .parse()
  .opts();

// npm runs this in the checkout, wherever the user is.
await main(async () => console.log(await buildBundle(resolve(process.env.INIT_CWD ?? '.', out))));
