/** Breaks copies of the build on purpose, to show that test/compat would notice. */

import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findBreaks } from '../compat/compare.js';
import { INTERFACE_PROBES, observe } from '../compat/probes/index.js';
import { RELEASES, THIS_BUILD } from '../compat/releases.js';
import { scratchDir } from '../support/scratch.js';

/** What a probe reports of a build in whose compiled code `pattern` has been replaced. */
async function breaksAfter(pattern: RegExp, replacement: string, probe: keyof typeof INTERFACE_PROBES) {
  const root = scratchDir();
  cpSync(join(THIS_BUILD, 'dist'), join(root, 'dist'), { recursive: true });
  for (const name of readdirSync(THIS_BUILD).filter((name) => name !== 'dist'))
    symlinkSync(join(THIS_BUILD, name), join(root, name));
  const files = readdirSync(join(root, 'dist'), { recursive: true, encoding: 'utf8' })
    .map((name) => join(root, 'dist', name))
    .filter((path) => path.endsWith('.js') && pattern.test(readFileSync(path, 'utf8')));
  expect(files, `No compiled file matches ${pattern}`).not.toEqual([]);
  for (const path of files) writeFileSync(path, readFileSync(path, 'utf8').replace(pattern, replacement));
  return findBreaks(RELEASES[0].read(probe), await observe(INTERFACE_PROBES[probe], root));
}

test('a changed range is noticed', async () => {
  expect(await breaksAfter(/"log", 0\.5, 40,/, '"log", 0.5, 30,', 'parameters')).toEqual([
    'q > max was 40 and is 30',
    expect.stringContaining('q > curve was'),
  ]);
});

test('a dropped flag is noticed', async () => {
  expect(await breaksAfter(/"--note <n>"/, '"--key <n>"', 'commands')).toEqual([
    'sallen render > flags > --note VALUE is gone',
  ]);
});

test("a factory preset that takes a user's number is noticed", async () => {
  const appended = "$&{ number: 9, name: 'ninth', values: {} },";
  expect(await breaksAfter(/ FACTORY_PRESETS = \[/, appended, 'presets')).toEqual([
    'saved > first was 9 and is 10',
    'saved > second was 10 and is 11',
  ]);
});
