import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startDaemon, type Daemon } from '../../support/daemon.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';

async function say(daemon: Daemon, ...words: string[]): Promise<string> {
  const { status, stdout, stderr } = await daemon.cli(...words);
  return status === 0 ? stdout : `${status} ${stderr}`;
}

it('prepares a gig by commands, and carries it to another running pedal without the PIN', async () => {
  const config = scratchFile(
    'sallen.toml',
    '[osc]\nfeedback = "off"\n[[preset]]\nname = "Copy Cat"\nnumber = 30\n',
  );
  const [stage, spare] = await Promise.all([startDaemon({ args: ['--config', config] }), startDaemon()]);
  const [backup, shared] = ['gig.json', 'wah.json'].map((name) => join(scratchDir(), name));

  expect(await say(stage, 'preset', 'copy', 'cat')).toBe('Recalled preset 30: Copy Cat\n');
  expect(await say(stage, 'preset', 'copy', 'pedal-wah', '1999')).toBe('Copied to preset 9: 1999\n');
  expect(await say(stage, 'setlist', 'save', 'Friday', '1999', '30')).toMatch(/1 +1999 +preset 9/);
  expect(await say(stage, 'sweep', 'level=-12..0')).toMatch(/level +-12 dB +0 dB/);
  const [status] = await Promise.all([
    say(stage, 'status'),
    say(stage, 'preset', 'export', '1999', shared),
    say(stage, 'backup', backup),
  ]);
  const pin = /^PIN +(\d{6}), for set-up/m.exec(status)![1];
  expect(readFileSync(backup, 'utf8')).not.toMatch(new RegExp(`token|\\b${pin}\\b`));

  expect(await say(spare, 'restore', backup)).toContain('Restored 2 presets, 1 set list, 0 mappings');
  const { parameters, preset, sweep, setlists } = await stage.status();
  expect(await spare.status()).toMatchObject({ parameters, preset, sweep, setlists });
  expect(await say(spare, 'preset', 'import', shared)).toBe('Imported preset 10: 1999 2\n');
  expect(await say(spare, 'undo')).toBe('Undid importing "1999 2"\n');

  truncateSync(shared, 65 * 2 ** 20);
  expect(await Promise.all([say(spare, 'restore', shared), say(spare, 'backup', config)])).toEqual([
    expect.stringMatching(/^2 .*over 64 MiB/),
    expect.stringMatching(/^2 .*exists, and is not a backup/),
  ]);
});
