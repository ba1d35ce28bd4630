import type { Command } from 'commander';
import { SHUTDOWN_PATIENCE_MS } from '../control/pedal/shutdown.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { show } from './terminal.js';

export function register(program: Command): void {
  addClientOptions(program.command('shutdown'))
    .summary('switch the computer off')
    .description(
      'Switch off the whole computer, through the running system service. The sound fades out, and the ' +
        'knobs are saved. To stop only the pedal, use `sudo systemctl stop sallen`.',
    )
    .action(async (flags: ClientFlags) => {
      const answer = await callDaemon<{ accepted: true }>(flags, 'shutdown', {}, SHUTDOWN_PATIENCE_MS);
      show(flags, answer, ['Switching off. Wait until the light stops blinking, then unplug the power.']);
    });
}
