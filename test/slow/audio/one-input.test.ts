import { expect, test } from 'vitest';
import { runInAlsaVm } from '../../support/alsa-vm.js';

test('with no flag, one input of a card comes out of both sides until the other is played', async () => {
  const output = await runInAlsaVm('node test/slow/audio/one-input-guest.js');
  const { alone, both, log } = JSON.parse(/^facts (.*)/m.exec(output)![1]);
  expect(alone).toEqual([expect.closeTo(0.25, 3), expect.closeTo(0.25, 3)]);
  expect(both).toEqual([expect.closeTo(0.125, 3), expect.closeTo(0.25, 3)]);
  expect(log).toMatch(/Only input 2 carries an instrument[^]*stereo again/);
});
