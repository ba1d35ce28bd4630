import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { render } from '../../src/render/index.js';
import { MAIN, run } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';
import { joined, pluck } from '../support/strings.js';
import { floatWav } from '../support/wav.js';

const RATE = 44_100;
const INPUT = joined(new Float32Array(4410), pluck({ hz: 196, rate: RATE, seconds: 0.3 }));

function workshop() {
  const dir = scratchDir();
  const [input, output, trace] = ['in.wav', 'out.wav', 'trace.csv'].map((name) => join(dir, name));
  writeFileSync(input, floatWav(INPUT, 1, RATE));
  return { dir, input, output, trace };
}

it('--trace writes the note, the cutoff and the envelope every 128 frames, up to the last', async () => {
  const { dir, input, output, trace } = workshop();
  const flags = ['--config', '/dev/null', '--state-dir', dir, '--preset', 'guitar-sync', '--trace', trace];
  expect(await run(process.execPath, [MAIN, 'render', input, output, ...flags])).toMatchObject({
    status: 0,
    stderr: '',
  });
  const [header, ...lines] = readFileSync(trace, 'utf8').trimEnd().split('\n');
  const rows = lines.map((line) => line.split(',').map(Number));
  expect(header).toBe('seconds,pitch_hz,cutoff_hz,envelope,trigger,onsets');
  const frames = rows.map((_, row) => Math.min(128 * (row + 1), INPUT.length));
  expect(rows.map(([seconds]) => Math.round(seconds * RATE))).toEqual(frames);
  expect(frames.at(-1)).toBe(INPUT.length);
  expect(rows[33].slice(1)).toEqual([0, 800, 0, 0, 0]);
  const [, pitchHz, cutoffHz, envelope, trigger, onsets] = rows.at(-1)!;
  expect(pitchHz).toBeCloseTo(196, 0);
  expect(cutoffHz / pitchHz).toBeCloseTo(4, 2);
  expect(envelope).toBeGreaterThan(0.1);
  expect([trigger > 0, onsets]).toEqual([true, 1]);
});

it('a trace does not change the sound', async () => {
  const { input, output, trace } = workshop();
  const score = { values: { sync: 1, follow: 1, 'env.depth': 2 }, cues: [] };
  await render({ input, output }, score);
  const plain = readFileSync(output);
  await render({ input, output, trace }, score);
  expect(readFileSync(output).equals(plain)).toBe(true);
});

it.each([
  ['in.wav', 'same file as the input'],
  ['out.wav', 'is also the output'],
  ['absent/trace.csv', 'no such file or folder'],
])('a trace named %s is refused, and nothing is left behind', async (name, cause) => {
  const { dir, input, output } = workshop();
  await expect(render({ input, output, trace: join(dir, name) }, { values: {}, cues: [] })).rejects.toThrow(
    cause,
  );
  expect(readdirSync(dir)).toEqual(['in.wav']);
});
