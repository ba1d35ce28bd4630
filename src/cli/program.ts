/** The command line as a commander program. The manual page and the completions are made from it too. */

import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { UsageError } from '../base/errors.js';

/** Each command is a file beside this one. */
const MODULES: Record<string, () => Promise<{ register(program: Command): void }>> = {
  run: () => import('./run.js'),
  demo: () => import('./demo.js'),
  render: () => import('./render.js'),
  devices: () => import('./devices.js'),
  audio: () => import('./audio.js'),
  status: () => import('./status.js'),
  set: () => import('./set.js'),
  learn: () => import('./learn.js'),
  mapping: () => import('./mapping.js'),
  keys: () => import('./keys.js'),
  preset: () => import('./preset.js'),
  setlist: () => import('./setlist.js'),
  sweep: () => import('./sweep.js'),
  undo: () => import('./undo.js'),
  redo: () => import('./redo.js'),
  backup: () => import('./backup.js'),
  restore: () => import('./restore.js'),
  pin: () => import('./pin.js'),
  tuner: () => import('./tuner.js'),
  trim: () => import('./trim.js'),
  doctor: () => import('./doctor.js'),
  latency: () => import('./latency.js'),
  touchosc: () => import('./touchosc.js'),
  service: () => import('./service.js'),
  hotspot: () => import('./hotspot.js'),
  shutdown: () => import('./shutdown.js'),
};

export const COMMANDS = Object.keys(MODULES);

/** Stray words mostly come from a value that the shell has split, as in `--set cutoff=800 Hz`. */
function refuseStrayWords(command: Command): void {
  const { args, registeredArguments: expected } = command;
  if (args.length <= expected.length || expected.at(-1)?.variadic) return;
  const stray = JSON.stringify(args.slice(expected.length).join(' '));
  const remedy =
    stray.includes('=') && command.options.some(({ long }) => long === '--set')
      ? 'Put --set in front of each NAME=VALUE'
      : 'Put quotes around a value that has a space in it, or add --help to see the usage';
  throw new UsageError(`${command.name()} has no use for ${stray}. ${remedy}.`);
}

export async function createProgram(names: readonly string[] = COMMANDS): Promise<Command> {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as Record<string, string>;
  const program = new Command('sallen')
    .description(description)
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .allowExcessArguments()
    .hook('preAction', (_, command) => refuseStrayWords(command))
    .exitOverride();
  for (const name of names) (await MODULES[name]()).register(program);
  return program;
}
