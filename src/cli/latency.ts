import type { Command } from 'commander';
import { measureRoundTrip } from '../daemon/audio/device/round-trip.js';
import { savedRequest } from '../daemon/audio/setup/saved.js';
import { reachPipeWire } from '../daemon/restart.js';
import { addAudioOptions, type Flags } from './flags.js';
import { resolveOptions } from './options.js';
import { show } from './terminal.js';

const HELP = `
Stop the daemon, turn the amplifier down, switch off the interface's direct monitoring, and run a
cable from an output to an input. It plays five short bursts of noise at -18 dBFS.

Example:
  sallen latency --device scarlett --frames 64`;

function latency(flags: Flags & { json?: boolean }): void {
  const request = savedRequest(resolveOptions(flags));
  reachPipeWire();
  const trip = measureRoundTrip(request);
  const { outputDevice, inputDevice, host, rate, frames, latencyMs } = trip.stream;
  const steady = trip.bursts.every((each) => each === trip.frames);
  show(flags, trip, [
    `Round trip: ${trip.frames} frames, ${trip.ms.toFixed(2)} ms`,
    `From "${outputDevice}" to input ${trip.input} of "${inputDevice}".`,
    `${host} at ${rate} Hz and ${frames} frames accounts for ${latencyMs.toFixed(2)} ms.`,
    ...(steady
      ? []
      : [`The bursts differ (${trip.bursts.join(', ')}), which points to xruns. Try more --frames.`]),
  ]);
}

export function register(program: Command): void {
  addAudioOptions(program.command('latency'))
    .description('measure the true round trip through a loopback cable')
    .option('--json', 'print JSON')
    .addHelpText('after', HELP)
    .action(latency);
}
