/** `mapping`, run as a user runs it. */

import { expect, onTestFinished, test } from 'vitest';
import { startDaemon } from '../support/daemon.js';
import { run } from '../support/process.js';
import { until } from '../support/until.js';

test('a mapping is added, reversed, given a second target, played and deleted', async () => {
  const daemon = await startDaemon();
  onTestFinished(async () => void (await daemon.stop()));
  const mapping = async (...words: string[]) => (await daemon.cli('mapping', ...words)).stdout;

  const added = await mapping('add', 'from=/wah', 'to=cutoff', 'range=350,2.2k');
  expect(added).toMatch(/^\w{6} {2}learned {2}\/wah → cutoff, 350 Hz to 2.2 kHz\n$/);
  const [id] = added.split(' ');
  await mapping('edit', id, '--reverse');
  await mapping('add', '--beside', id, 'to=mode');
  await run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, '/wah', 'f', '1']);
  await until(async () => (await daemon.status()).parameters.mode === 1);
  expect((await daemon.status()).parameters.cutoff).toBeCloseTo(350);

  expect(await mapping('delete', id)).toBe('Deleted /wah → cutoff, 2.2 kHz to 350 Hz\n');
  expect(await mapping()).toMatch(/^\w{6} {2}learned {2}\/wah → mode\n\w{6} {2}default /);
});
