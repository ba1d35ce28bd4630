import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type Jack, startJack } from '../../../support/jack.js';
import { run } from '../../../support/process.js';

/** The measurement's own objects, made once. One boxed number a period would be 32 kB. */
const OVERHEAD_BYTES = 1024;

let jack: Jack;
beforeAll(async () => void (jack = await startJack({ frames: 32 })));
afterAll(() => jack.stop());

async function play(mode: string) {
  const script = fileURLToPath(new URL('play-loop.js', import.meta.url));
  // With no threads of its own, V8 does the same work at the same point in every run.
  const { stdout, stderr } = await run(process.execPath, ['--single-threaded', script, mode], jack.env);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('the loop allocates nothing from its first period on, while every knob is thrown about', async () => {
  const { stopped, bytes, collections } = await play('engine');
  expect({ stopped, collections }).toEqual({ stopped: true, collections: 0 });
  expect(bytes).toBeLessThan(OVERHEAD_BYTES);
});

test('the same measurement catches a loop that allocates one small array', async () => {
  const { bytes, collections } = await play('allocating');
  expect(collections > 0 || bytes > OVERHEAD_BYTES).toBe(true);
});

test('a flood from another thread is never seen half-applied, and its last value arrives', async () => {
  const { changes, torn, last, sent } = await play('flood');
  expect(changes).toBeGreaterThan(1);
  expect({ torn, last }).toEqual({ torn: 0, last: sent });
});
