import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { MAX_SAVED } from '../../src/control/presets/library.js';
import { soundOf } from '../../src/control/presets/preset.js';
import { MAX_SET_LISTS, MAX_SONGS } from '../../src/control/presets/setlists.js';
import { INITIAL_VALUES } from '../../src/dsp/parameters/table.js';
import { startDaemon } from '../support/daemon.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

it('restores its own backup at every limit, and leaves a pedal with nothing playing its own device', async () => {
  const name = (count: number) => `${count}`.padStart(40, '歌');
  const songs = Array.from({ length: MAX_SONGS }, (_, at) => name(at));
  const state = {
    version: 2,
    parameters: {},
    presets: Array.from({ length: MAX_SAVED }, (_, at) => ({
      name: name(at),
      values: soundOf(INITIAL_VALUES),
    })),
    setlists: Array.from({ length: MAX_SET_LISTS }, (_, at) => ({ name: name(at), songs })),
    mappings: [],
    audio: { device: 'Of the other pedal' },
  };
  const dir = dirname(scratchFile('state.json', JSON.stringify(state)));
  const backup = join(scratchDir(), 'gig.json');
  const [stage, spare] = await Promise.all([
    startDaemon({ args: ['--state-dir', dir] }),
    startDaemon({ state: 'waiting' }),
  ]);
  await stage.cli('backup', backup);
  expect(statSync(backup).size).toBeGreaterThan(12e6);
  const said = (await spare.cli('restore', backup)).stdout;
  expect(said).toContain('Restored 2000 presets, 200 set lists');
  expect(said).toContain("The backup's audio settings were not taken.");
  expect(JSON.parse((await spare.cli('audio', '--json')).stdout).settings.device.chosen).toBe(null);
  const body = JSON.stringify({ name: name(0), songs: songs.toReversed() });
  const edit = await fetch(`http://127.0.0.1:${spare.httpPort}/api/setlists/save`, { method: 'POST', body });
  expect([edit.status, await edit.body?.cancel()]).toEqual([200, undefined]);
});
