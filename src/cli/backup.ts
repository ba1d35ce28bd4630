import type { Command } from 'commander';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { writeReceived } from './files.js';
import { show } from './terminal.js';

export function register(program: Command): void {
  addClientOptions(program.command('backup'))
    .summary('write presets, set lists, mappings and settings to one file')
    .description(
      "Write the running daemon's presets, set lists, mappings and settings to one file, for `sallen restore`.",
    )
    .argument('<file>', 'the file to write, or - for standard output')
    .action(async (file: string, flags: ClientFlags) => {
      await writeReceived(file, 'sallen-backup', await callDaemon<object>(flags, 'backup'));
      if (file !== '-') show(flags, { file }, [`Wrote the backup to ${file}`]);
    });
}
