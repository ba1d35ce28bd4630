import type { Command } from 'commander';
import type { GigStatus } from '../control/presets/status.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { show } from './terminal.js';

export function register(program: Command): void {
  addClientOptions(program.command('undo'))
    .summary('take back the last change to the sound, a preset, a set list or a mapping')
    .description(
      'Take back the last change to the sound, a preset, a set list or a mapping, or come back to an unsaved sound.',
    )
    .action(async (flags: ClientFlags) => {
      const { undo } = await callDaemon<GigStatus>(flags, 'status?lean');
      const answer = await callDaemon<{ undone: string }>(flags, 'undo', { expect: { undo } });
      show(flags, answer, [`Undid ${answer.undone}`]);
    });
}
