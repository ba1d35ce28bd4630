import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import type { Restored } from '../control/pedal/backups.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { readToSend } from './files.js';
import { show } from './terminal.js';

/** A restore answers once the backup's interface plays, or has been given up. */
const WAIT_MS = 60_000;

interface RestoreFlags extends ClientFlags {
  undo?: boolean;
  redo?: boolean;
  forget?: boolean;
}

function count(number: number, thing: string): string {
  return `${number} ${thing}${number === 1 ? '' : 's'}`;
}

async function restore(file: string | undefined, flags: RestoreFlags): Promise<void> {
  if ([file, flags.undo, flags.redo, flags.forget].filter((given) => given !== undefined).length !== 1) {
    throw new UsageError('Write: sallen restore FILE, or else only --undo, --redo or --forget');
  }
  if (flags.forget) {
    return show(flags, await callDaemon<Record<string, never>>(flags, 'restore/forget', {}), [
      'All of the configuration file counts again.',
    ]);
  }
  const restored = await (file === undefined
    ? callDaemon<Restored>(flags, flags.undo ? 'restore/undo' : 'restore/redo', {}, WAIT_MS)
    : callDaemon<Restored>(flags, 'restore', await readToSend(file, 'sallen-backup'), WAIT_MS));
  const { presets, setlists, mappings, kept, notes, overrules } = restored;
  show(flags, restored, [
    `Restored ${count(presets, 'preset')}, ${count(setlists, 'set list')}, ${count(mappings, 'mapping')} and the settings.`,
    `What they replaced is in ${kept}. \`sallen restore ${flags.undo ? '--redo' : '--undo'}\` brings it back.`,
    ...notes,
    ...(overrules ? ['`sallen restore --forget` lets all of it count.'] : []),
  ]);
}

export function register(program: Command): void {
  addClientOptions(program.command('restore'))
    .summary('bring the running daemon to the state in a backup')
    .description(
      'Bring the running daemon to the state in a backup, whole or not at all. What it replaces is kept.',
    )
    .argument('[file]', 'a file from `sallen backup`, or - for standard input')
    .option('--undo', 'go back to what the last restore replaced; again for the one before')
    .option('--redo', 'take back the last --undo')
    .option('--forget', 'let all of the configuration file count again, where a restore overrules it')
    .action(restore);
}
