import { expect, it } from 'vitest';
import { saveSetList } from '../../../src/control/presets/setlists.js';
import { startRig } from '../osc/rig.js';

it('lets an OSC app choose a set list and a song, and read what comes next', async () => {
  const { pedal, peer } = await startRig();
  const { presets } = pedal;
  presets.apply(saveSetList(presets.shelf, 'Friday', ['growl', 'auto-wah', 'pedal-wah']));
  const { play, ask } = await peer();
  const labels = async () => {
    const texts = [];
    for (const name of ['setlist', 'setlist/song', 'preset', 'preset/next'])
      texts.push(...(await ask(`/sallen/${name}/text`)));
    return texts;
  };
  await play('/sallen/setlist', 'friday');
  expect(await labels()).toEqual(['Friday', '0/3', '', 'growl']);
  await play('/sallen/setlist/song', 2);
  await play('/sallen/setlist/song', 0);
  expect(await labels()).toEqual(['Friday', '2/3', 'auto-wah', 'pedal-wah']);
  presets.recall(1);
  expect(await ask('/sallen/setlist/song')).toEqual([2]);
  await play('/sallen/setlist/song', 2);
  await play('/sallen/preset/previous', 1);
  await play('/sallen/setlist', '');
  expect(await labels()).toEqual(['', '', 'growl', presets.list()[8].name]);
});
