/** Fills a release's folder from its build. scripts/record-release.js makes both, and names them here. */

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { floatWav } from '../../support/wav.js';
import { INTERFACE_PROBES, observe, PROBED_PATHS, STORED_PROBES } from '../probes/index.js';
import { render, RENDERS, samplesOf } from '../renders.js';
import { createWriter } from './files.js';

const {
  RELEASE_BUILD: root,
  RELEASE_FOLDER: folder,
  RELEASE_COMMIT: commit,
} = process.env as Record<string, string>;
const PROBES = { ...INTERFACE_PROBES, ...STORED_PROBES };

/** It answers only where NetworkManager runs. */
const UNRECORDED_COMMANDS = ['sallen hotspot status'];
/** −6 dBFS, well under the limiter. */
const HIGHEST_PEAK = 0.5;

function writeJson(name: string, value: object): void {
  writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(value, null, 2)}\n`);
}

/** 0.2 s of two plucks, with a different note in each channel. */
function plucks(rate = 48_000): Float32Array {
  return Float32Array.from({ length: 2 * 0.2 * rate }, (_, index) => {
    const seconds = (index >> 1) / rate;
    const phase = 2 * Math.PI * (index % 2 ? 330 : 220) * seconds;
    let sum = 0;
    for (let harmonic = 1; harmonic <= 30; harmonic++) sum += Math.sin(harmonic * phase) / harmonic;
    return 0.08 * sum * Math.exp(-12 * (seconds % 0.1));
  });
}

/** 0.6 s of three plucks in one channel, which a guitar and a bass can both play. */
function riff(rate = 48_000): Float32Array {
  return Float32Array.from({ length: 0.6 * rate }, (_, frame) => {
    const [note, seconds] = [Math.floor(frame / (0.2 * rate)), (frame / rate) % 0.2];
    const phase = 2 * Math.PI * [110, 164.81, 130.81][note] * seconds;
    let sum = 0;
    for (let k = 1; k <= 24; k++)
      sum += (Math.sin(0.6 * k) / k) * Math.sin(k * phase) * Math.exp(-(6 + 1.5 * k) * seconds);
    return [0.06, 0.04, 0.07][note] * sum;
  });
}

/** 0.3 s of a sine that rises from 40 Hz to 12 kHz on the left, and falls on the right. */
function sweep(rate = 48_000): Float32Array {
  const growth = Math.log(300) / 0.3;
  return Float32Array.from({ length: 2 * 0.3 * rate }, (_, index) => {
    const seconds = (index >> 1) / rate;
    const [startHz, slope] = index % 2 ? [12_000, -growth] : [40, growth];
    return 0.04 * Math.sin((2 * Math.PI * startHz * Math.expm1(slope * seconds)) / slope);
  });
}

test('every route that the release documents has a probe', () => {
  const pages = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.md'),
  );
  const docs = pages.map((name) => readFileSync(join(root, 'docs', name), 'utf8')).join('');
  const missing = [...new Set(docs.match(/\/api(\/[\w-]+)+/g))].filter(
    (path) => !PROBED_PATHS.includes(path),
  );
  expect(missing, 'Add these to ROUTE_SCENES in test/compat/probes/scenes.ts').toEqual([]);
});

beforeAll(() => copyFileSync(new URL('sallen.toml', import.meta.url), join(folder, 'sallen.toml')));

test.each(Object.entries(createWriter(root, folder)))('the release writes %s', (_, write) => write());

test.each(Object.entries(PROBES))('%s.json is recorded', async (name, probe) => {
  writeJson(name, await observe(probe, root, folder));
});

test('the output of every command that takes --json is recorded', () => {
  const read = (name: string) =>
    JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8')) as Record<string, { flags: object }>;
  const lines = ['command-output', 'command-scenes', 'playing', 'listening'].flatMap((name) =>
    Object.keys(read(name)),
  );
  const probed = [...lines.map((line) => `sallen ${line}`), ...UNRECORDED_COMMANDS];
  const missing = Object.entries(read('commands'))
    .filter(([command, { flags }]) => '--json' in flags && !probed.some((line) => line.startsWith(command)))
    .map(([command]) => command);
  expect(missing, 'Add these to COMMAND_SCENES in test/compat/probes/scenes.ts').toEqual([]);
});

test('the renders are recorded, and stay under the limiter', async () => {
  writeFileSync(join(folder, 'input.wav'), floatWav(plucks(), 2));
  writeFileSync(join(folder, 'riff.wav'), floatWav(riff()));
  writeFileSync(join(folder, 'sweep.wav'), floatWav(sweep(), 2));
  for (const what of RENDERS) {
    const { name } = what;
    const wav = await render(root, folder, what);
    expect(Math.max(...samplesOf(wav).map(Math.abs)), name).toBeLessThan(HIGHEST_PEAK);
    writeFileSync(join(folder, `render-${name}.wav`), wav);
  }
  writeJson('release', { commit, probes: Object.keys(PROBES), renders: RENDERS.map(({ name }) => name) });
});
