import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import { encodeLayout } from '../control/osc/touchosc/document.js';
import { createLayout } from '../control/osc/touchosc/layout.js';
import { explainFileError } from '../base/file-errors.js';
import { replaceFile } from '../base/replace-file.js';
import type { Flags } from './flags.js';
import { knownPresets, resolveOptions } from './options.js';

async function run(path: string, flags: Flags): Promise<void> {
  if (!/\.tosc$/i.test(path)) {
    throw new UsageError(
      `TouchOSC opens only files that end in .tosc, and ${path} does not. Try sallen.tosc.`,
    );
  }
  const options = resolveOptions(flags);
  const { osc } = options;
  const names: string[] = [];
  for (const { name, number } of knownPresets(options)) names[number - 1] = name;
  await replaceFile(path, encodeLayout(createLayout(names))).catch((error: unknown) => {
    throw new UsageError(explainFileError('write', path, error));
  });

  const receive = typeof osc.feedback === 'number' ? `, receive port ${osc.feedback}` : '';
  const steps = [
    `Wrote ${path}. To play from a phone:`,
    "  1. Let phones in, with --lan or with lan = true in [network]. The pedal's log gives the host to type.",
    '  2. Open the file in TouchOSC.',
    `  3. Under Connections, OSC, choose UDP, that host, send port ${osc.port}${receive}.`,
  ];
  process.stdout.write(`${steps.join('\n')}\n`);
}

export function register(program: Command): void {
  program
    .command('touchosc')
    .description('write a TouchOSC layout with an XY pad, every parameter and the presets')
    .argument('<out.tosc>', 'the file to write')
    .option('--config <file>', 'the configuration that has your presets and ports')
    .option('--state-dir <dir>', 'where the daemon keeps the presets that you saved')
    .action(run);
}
