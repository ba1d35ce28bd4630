import type { Command } from 'commander';
import { MEASURE_SECONDS } from '../control/listening/trimmer.js';
import type { TrimResult } from '../control/pedal/listening-status.js';
import { addClientOptions, callDaemon, fetchStatus, type ClientFlags } from './client.js';
import { show } from './terminal.js';

async function run(flags: ClientFlags): Promise<void> {
  // Nobody should be asked to play until there is a daemon to listen.
  const { audio } = await fetchStatus(flags);
  if (audio.state === 'running')
    process.stderr.write('Play your hardest for five seconds. Ctrl-C cancels.\n');
  const result = await callDaemon<TrimResult>(flags, 'trim/measure', {}, 1000 * MEASURE_SECONDS);
  const { trim, peakDb, advice } = result;
  show(flags, result, [
    `The loudest peak was ${peakDb} dBFS, so trim is ${trim} dB.`,
    ...(advice ? [advice] : []),
  ]);
}

export function register(program: Command): void {
  addClientOptions(program.command('trim'))
    .summary("match the pedal to the instrument's level")
    .description(
      'Listen while you play your hardest for five seconds, and set trim from that. ' +
        'To set it by hand, use "sallen set trim=6".',
    )
    .action(run);
}
