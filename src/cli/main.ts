#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { Failure, UsageError } from '../control/errors.js';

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

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
const { version, description } = JSON.parse(manifest) as Record<string, string>;
const program = new Command('sallen')
  .description(description)
  .version(version)
  .showHelpAfterError('Add --help to see the usage.')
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
    process.stderr.write(`sallen: ${error.message}\n`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  } else {
    throw error;
  }
}
