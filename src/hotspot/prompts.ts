/** Questions to the user. They go to standard error, so that they show even when the output goes to a file. */

import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { Failure, UsageError } from '../base/errors.js';
import { checkPassword } from './settings.js';

const MAX_PIPED_CHARACTERS = 1024;

/** Runs `talk` with one reader, so that nothing typed ahead is lost or echoed between two questions. */
async function converse<T>(talk: (ask: (question: string) => Promise<string>) => Promise<T>): Promise<T> {
  const nowhere = new Writable({ write: (_, __, done) => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  try {
    return await talk(async (question) => {
      process.stderr.write(question);
      const line = await lines.next();
      process.stderr.write('\n');
      if (line.done) throw new Failure('nothing was changed.');
      return line.value;
    });
  } finally {
    reader.close();
  }
}

async function firstLine(): Promise<string> {
  let read = '';
  for await (const chunk of process.stdin) {
    read += String(chunk);
    if (read.includes('\n') || read.length > MAX_PIPED_CHARACTERS) break;
  }
  // Notepad may put a byte order mark first.
  return read.replace(/^\uFEFF/, '').split(/\r?\n/)[0];
}

/** Typed twice and unseen, or the first line of a pipe. An empty answer keeps `present`. */
export async function askPassword(present?: string): Promise<string> {
  if (!process.stdin.isTTY) {
    const password = (await firstLine()) || present;
    if (password) return checkPassword(password);
    throw new UsageError(
      'the hotspot needs a password. Run this in a terminal, or give it on standard input.',
    );
  }
  return converse(async (ask) => {
    const note = present ? 'Enter keeps the present one' : '8 to 63 characters';
    for (;;) {
      const password = await ask(`Choose the hotspot's password (${note}; typing is not shown): `);
      if (password === '' && present) return present;
      try {
        checkPassword(password);
      } catch (error) {
        console.error((error as UsageError).message);
        continue;
      }
      if (password === (await ask('Type it again: '))) return password;
      console.error('The two differ.');
    }
  });
}

/** Returns only after a yes. */
export async function askConsent(): Promise<void> {
  if (!process.stdin.isTTY) throw new Failure('nothing was changed. To go on all the same, add --yes.');
  process.stderr.write('Go on? [y/N] ');
  const reader = createInterface({ input: process.stdin, terminal: false });
  const answer = await reader[Symbol.asyncIterator]().next();
  reader.close();
  if (answer.done || !/^y(es)?$/i.test(answer.value.trim())) throw new Failure('nothing was changed.');
}
