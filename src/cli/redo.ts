import type { Command } from 'commander';
import type { GigStatus } from '../control/presets/status.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { show } from './terminal.js';

export function register(program: Command): void {
  addClientOptions(program.command('redo'))
    .summary('do again what undo took back')
    .description('Do again what `sallen undo` took back.')
    .action(async (flags: ClientFlags) => {
      const { redo } = await callDaemon<GigStatus>(flags, 'status?lean');
      const answer = await callDaemon<{ redone: string }>(flags, 'redo', { expect: { redo } });
      show(flags, answer, [`Redid ${answer.redone}`]);
    });
}
