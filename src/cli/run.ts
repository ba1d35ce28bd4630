import type { Command } from 'commander';
import { startAudioThread } from '../daemon/audio/thread/start.js';
import { reachPipeWire } from '../daemon/restart.js';
import { addDaemonOptions, type Flags } from './flags.js';

const HELP = `
Without --device, a running JACK or PipeWire comes first, then a USB interface. If the device is
not there, the daemon waits for it. SIGHUP reloads mappings and presets; Ctrl-C fades out and ends.

Examples:
  sallen run --input 2 --preset auto-wah
  sallen run --device scarlett --frames 64 --lan`;

export function register(program: Command): void {
  addDaemonOptions(program.command('run'))
    .description('play live: filter the input, with MIDI, OSC and the panel on the knobs')
    .addHelpText('after', HELP)
    .action(async (flags: Flags) => {
      reachPipeWire();
      const thread = startAudioThread();
      // Loaded only now, while the Worker is starting on another core.
      const { resolveOptions } = await import('./options.js');
      const { runDaemon } = await import('../daemon/daemon.js');
      await runDaemon({ thread, readOptions: () => resolveOptions(flags) });
    });
}
