#!/usr/bin/env node
import { CommanderError } from 'commander';
import { codeOf, Failure, UsageError } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';
import { withPriority, writesToJournal } from '../daemon/systemd/journal.js';
import { OldProcessor } from '../dsp/load.js';
import { COMMANDS, createProgram } from './program.js';

// A reader such as `head` may leave before all is printed. A command that listens too reports for itself.
process.stdout.on('error', (error) => {
  if (codeOf(error) === 'EPIPE' || process.stdout.listenerCount('error') > 1) return;
  process.stderr.write(`sallen: ${explainFileError('write', 'standard output', error)}\n`);
  process.exitCode = 1;
});

// Loading only the command that was asked for keeps the way from launch to sound short.
const asked = process.argv[2];
const program = await createProgram(COMMANDS.includes(asked) ? [asked] : COMMANDS);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Failure || error instanceof OldProcessor) {
    const text = `sallen: ${error.message}`;
    process.stderr.write(`${writesToJournal() ? withPriority('error', text) : text}\n`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  } else {
    throw error;
  }
}
