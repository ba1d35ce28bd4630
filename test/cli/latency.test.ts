import { expect, test } from 'vitest';
import { findDelay } from '../../src/daemon/audio/device/round-trip.js';
import { startJack } from '../support/jack.js';
import { MAIN, run } from '../support/process.js';
import { noise, play, signal } from '../support/signals.js';

test('it measures a known delay, to which going round through JACK adds one period', async () => {
  const jack = await startJack({ frames: 128 });
  await jack.cable(1000);
  const { stdout } = await run(process.execPath, [MAIN, 'latency', '--device', 'cable'], jack.env);
  expect(stdout).toContain('Round trip: 1128 frames, 23.50 ms');
});

test('with no cable it says to plug one in', async () => {
  const jack = await startJack();
  const { status, stderr } = await run(process.execPath, [MAIN, 'latency', '--device', 'system'], jack.env);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Run a cable from an output to an input')]);
});

test('a burst is found though it returns quiet, inverted, filtered and in noise', () => {
  const burst = noise(1, 512, 0.125);
  const hiss = noise(12_345, 6000, 0.0003);
  const returned = play(
    signal(6000, (n) => -0.01 * (burst[n - 777] ?? 0)),
    { values: { mode: 1, cutoff: 40 } },
  );
  expect(
    findDelay(
      burst,
      returned.map((x, n) => x + hiss[n]),
    ),
  ).toBe(777);
  expect(findDelay(burst, hiss)).toBeUndefined();
});
