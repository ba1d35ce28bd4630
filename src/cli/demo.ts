import { execFileSync } from 'node:child_process';
import type { Command } from 'commander';
import type { Device } from '../daemon/audio/device/devices.js';
import { startDummyServer } from '../daemon/audio/device/dummy-server.js';
import { listCards } from '../daemon/audio/device/cards.js';
import { startAudioThread } from '../daemon/audio/thread/start.js';
import { runDaemon } from '../daemon/daemon.js';
import { loadNative } from '../daemon/native.js';
import { reachPipeWire } from '../daemon/restart.js';
import { addDaemonOptions, type Flags } from './flags.js';
import { resolveOptions } from './options.js';

const HELP = `
The riff follows the tempo, and gives way to a MIDI keyboard while one is played.
With no sound card it runs, unheard, on a private JACK server.

Examples:
  sallen demo --preset auto-wah
  sallen demo --preset guitar-sync    the filter finds the riff's notes by ear`;

/** Asks another process, since looking under PipeWire means starting over with its libjack. */
function hasSomewhereToPlay(): boolean {
  if (listCards().length > 0) return true;
  // Loading it here gives the better message if it is not built.
  loadNative();
  const listing = execFileSync(process.execPath, [process.argv[1], 'devices', '--json'], { stdio: 'pipe' });
  const { audio } = JSON.parse(listing.toString()) as { audio: Device[] };
  return audio.some(({ hardware, outputs }) => hardware && outputs > 0);
}

export function register(program: Command): void {
  addDaemonOptions(program.command('demo'))
    .description('like run, with a built-in riff in place of an instrument')
    .addHelpText('after', HELP)
    .action(async (flags: Flags) => {
      const { audio } = resolveOptions(flags);

      let notice: string | undefined;
      if ((audio.outputDevice ?? audio.device) === undefined && !hasSomewhereToPlay()) {
        const server = await startDummyServer(audio);
        notice = `There is no sound card, so the demo plays unheard on a private JACK dummy server, "${server}".`;
      }
      reachPipeWire();
      await runDaemon({
        thread: startAudioThread(),
        readOptions: () => resolveOptions(flags),
        demo: true,
        notice,
      });
    });
}
