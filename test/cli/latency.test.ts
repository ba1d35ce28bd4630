import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { findDelay } from '../../src/daemon/audio/device/round-trip.js';
import { startJack } from '../support/jack.js';
import { privatePipeWire } from '../support/pipewire.js';
import { MAIN, run } from '../support/process.js';
import { scratchFile } from '../support/scratch.js';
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

test('it measures with the buffer that the daemon has remembered for the card', async () => {
  const pipeWire = privatePipeWire();
  await pipeWire.start();
  await pipeWire.addVirtualSource('cable');
  await pipeWire.link('sink:monitor_FL', 'cable:input_MONO');
  const pair = { host: 'PipeWire', input: 'cable', output: 'Pedal Card (2nd Gen)' };
  const cards = [{ ...pair, frames: 1024, periods: 2, plug: false }];
  const STATE_DIRECTORY = dirname(scratchFile('cards.json', JSON.stringify({ version: 1, cards })));
  const words = [MAIN, 'latency', '--device', 'cable', '--config', '/dev/null'];
  const { stdout, stderr } = await run(process.execPath, words, { ...pipeWire.env, STATE_DIRECTORY });
  expect(stdout + stderr).toContain('PipeWire at 48000 Hz and 1024 frames');
});
