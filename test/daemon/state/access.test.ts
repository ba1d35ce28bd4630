import { copyFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openAccess } from '../../../src/daemon/state/access.js';
import { scratchDir } from '../../support/scratch.js';

function open(dir: string, lines: string[] = []) {
  const note = (line: string) => void lines.push(line);
  return openAccess(dir, { debug: note, info: note, warn: note, error: note });
}

const PHONE = { address: '192.168.1.20', local: false, trusted: false };

it('reads a file of version 1', () => {
  const dir = scratchDir();
  copyFileSync('test/fixtures/access/version-1.json', join(dir, 'access.json'));
  const access = open(dir);
  expect([access.guards, access.unlock(PHONE, '246810')]).toEqual([
    'all',
    'an-example-token-that-no-pedal-uses',
  ]);
});

it('stores the PIN once it has been shown, for its owner alone, and it outlasts a restart', async () => {
  const dir = scratchDir();
  const first = open(dir);
  expect(readdirSync(dir)).toEqual([]);
  const { pin } = await first.reveal();
  expect(statSync(join(dir, 'access.json')).mode & 0o077).toBe(0);
  expect(open(dir).unlock(PHONE, pin)).toBe(first.unlock(PHONE, pin));
  await first.guard('all');
  expect(open(dir).guards).toBe('all');
});

it('guards everything if the file is damaged, and says so', () => {
  const [dir, lines] = [scratchDir(), [] as string[]];
  writeFileSync(join(dir, 'access.json'), '{"version": 1, "pin": "12');
  expect([open(dir, lines).guards, ...lines]).toEqual(['all', expect.stringContaining('is damaged')]);
});

it('says when the PIN cannot be stored, and works all the same', async () => {
  const access = open(join(scratchDir(), 'gone'));
  const { pin, kept } = await access.reveal();
  expect([kept, access.unlock(PHONE, pin).length]).toEqual([false, 43]);
  await expect(access.guard('all')).rejects.toThrow('holds only until the daemon stops');
  expect(access.guards).toBe('all');
});
