import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { MAIN, run } from '../support/process.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

function touchosc(path: string, config = '') {
  const flags = ['--config', scratchFile('sallen.toml', config), '--state-dir', scratchDir()];
  return run(process.execPath, [MAIN, 'touchosc', path, ...flags]);
}

it("writes a layout with the configuration's presets, and names its ports", async () => {
  const path = join(scratchDir(), 'stage.tosc');
  const result = await touchosc(path, '[osc]\nport = 7001\n[[preset]]\nname = "Encore"\nq = 9\n');
  expect(result).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('send port 7001, receive port 9000'),
  });
  expect(inflateSync(readFileSync(path)).toString()).toMatch(/^<\?xml.*auto-wah.*Encore/);
});

it.each([
  ['sallen.toml', 'end in .tosc'],
  ['missing/stage.tosc', 'no such file or folder'],
])('refuses to write %s, and leaves nothing behind', async (name, cause) => {
  const dir = scratchDir();
  expect(await touchosc(join(dir, name))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(readdirSync(dir)).toEqual([]);
});
