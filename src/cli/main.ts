#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { codeOf, Failure, UsageError } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';
import { withPriority, writesToJournal } from '../daemon/systemd/journal.js';

/** Each command is a file beside this one. */
const COMMANDS = [
  'run',
  'demo',
  'render',
  'devices',
  'status',
  'set',
  'learn',
  'preset',
  'doctor',
  'latency',
  'touchosc',
  'service',
];

interface CommandModule {
  register(program: Command): void;
}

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

// A reader such as `head` may leave before all is printed. A command that listens too reports for itself.
process.stdout.on('error', (error) => {
  if (codeOf(error) === 'EPIPE' || process.stdout.listenerCount('error') > 1) return;
  process.stderr.write(`sallen: ${explainFileError('write', 'standard output', error)}\n`);
  process.exitCode = 1;
});

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
const { version, description } = JSON.parse(manifest) as Record<string, string>;
const program = new Command('sallen')
  .description(description)
  .version(version)
  .showHelpAfterError('Add --help to see the usage.')
  .allowExcessArguments()
  .hook('preAction', (_, command) => refuseStrayWords(command))
  .exitOverride();

// Loading only the command that was asked for keeps the way from launch to sound short.
const asked = process.argv[2];
for (const name of COMMANDS.includes(asked) ? [asked] : COMMANDS) {
  ((await import(`./${name}.js`)) as CommandModule).register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Failure) {
    const text = `sallen: ${error.message}`;
    process.stderr.write(`${writesToJournal() ? withPriority('error', text) : text}\n`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  } else {
    throw error;
  }
}
