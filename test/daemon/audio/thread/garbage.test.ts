import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { run } from '../../../support/process.js';

/** The measurement's own objects, made once. One boxed number a period would be over a megabyte. */
const OVERHEAD_BYTES = 1024;

async function countGarbage(...args: string[]) {
  const script = fileURLToPath(new URL('count-garbage.js', import.meta.url));
  // With no threads of its own, V8 does the same work at the same point in every run.
  const { stdout, stderr } = await run(process.execPath, [
    '--single-threaded',
    '--trace-deopt-verbose',
    script,
    ...args,
  ]);
  const deoptimised = stdout.split('playing\n')[1].match(/deoptimize at .*\/dist\/(dsp|daemon)\/.*/g) ?? [];
  return { ...JSON.parse(stderr), deoptimised };
}

test('once warmed up, the audio loop allocates nothing and is never deoptimised, whatever is played', async () => {
  const { periods, bytes, collections, deoptimised } = await countGarbage();
  expect(periods).toBeGreaterThan(70_000);
  expect({ collections, deoptimised }).toEqual({ collections: 0, deoptimised: [] });
  expect(bytes).toBeLessThan(OVERHEAD_BYTES);
});

test('the same measurement catches a loop that allocates one small array', async () => {
  const { bytes, collections } = await countGarbage('sabotage');
  expect(collections > 0 || bytes > OVERHEAD_BYTES).toBe(true);
});
