import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { createShared, TargetReader, TargetWriter } from '../../../../src/daemon/audio/thread/shared.js';
import { SLOT_COUNT } from '../../../../src/dsp/parameters/targets.js';

test('the reader gets the latest targets, once', () => {
  const shared = createShared();
  const [writer, reader] = [new TargetWriter(shared), new TargetReader(shared)];
  for (const value of [1, 2, 3, 4]) writer.publish(new Float64Array(SLOT_COUNT).fill(value));
  expect([reader.poll(), reader.targets[0], reader.poll(), reader.targets[0]]).toEqual([true, 4, false, 4]);
});

test('a flood from another thread is never seen half-applied, and its last value arrives', async () => {
  const LAST = 300_000;
  const shared = createShared();
  const module = new URL('../../../../dist/daemon/audio/thread/shared.js', import.meta.url);
  const flood = `import('${module}').then(({ TargetWriter }) => {
    const writer = new TargetWriter(require('node:worker_threads').workerData);
    const targets = new Float64Array(${SLOT_COUNT});
    for (let value = 1; value <= ${LAST}; value++) writer.publish(targets.fill(value));
  })`;
  const worker = new Worker(flood, { eval: true, workerData: shared });
  await once(worker, 'online');

  const reader = new TargetReader(shared);
  const deadline = Date.now() + 30_000;
  let last = 0;
  while (last < LAST && Date.now() < deadline) {
    if (!reader.poll()) continue;
    const { targets } = reader;
    if (targets[0] <= last || targets.some((value) => value !== targets[0]))
      expect.fail(`After ${last}: ${targets}`);
    last = targets[0];
  }
  expect(last).toBe(LAST);
});
