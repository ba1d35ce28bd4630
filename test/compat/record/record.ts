/** Fills a release's folder from its build. scripts/record-release.js makes both, and names them here. */

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { floatWav } from '../../support/wav.js';
import { createUser, launch } from '../build.js';
import { CALLS } from '../probes/answers.js';
import { INTERFACE_PROBES, observe, STORED_PROBES } from '../probes/index.js';
import { render, RENDERS, samplesOf } from '../renders.js';

const {
  RELEASE_BUILD: root,
  RELEASE_FOLDER: folder,
  RELEASE_COMMIT: commit,
} = process.env as Record<string, string>;
const config = join(folder, 'sallen.toml');
const PROBES = { ...INTERFACE_PROBES, ...STORED_PROBES };

/** A host may have no MIDI to learn from, so the release is handed these, and writes them out again. */
const MIDI_MAPPINGS = [
  { from: 'cc 4', to: 'q', device: 'FCB1010', channel: 2, travel: [116, 13] },
  { from: 'cc 83', to: 'preset.next', device: 'FCB1010', channel: 2 },
  { from: 'note 40', to: 'preset:verse', device: 'Pads', channel: 10 },
];
const MOST_SAVED_PRESETS = 128;
/** −6 dBFS, well under the limiter. */
const HIGHEST_PEAK = 0.5;

function writeJson(name: string, value: object): void {
  writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(value, null, 2)}\n`);
}

async function launchWith(presets: object[], mappings: object[]) {
  const user = createUser(root, { config });
  writeFileSync(user.statePath, JSON.stringify({ version: 1, parameters: {}, presets, mappings }));
  return { ...(await launch(user)), statePath: user.statePath };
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

test('every route that the release documents has a probe', () => {
  const pages = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
  const docs = pages.map((name) => readFileSync(join(root, 'docs', name), 'utf8')).join('');
  const probed = ['/api/live', ...CALLS.map(([path]) => path)];
  const missing = [...new Set(docs.match(/\/api(\/[\w-]+)+/g))].filter((path) => !probed.includes(path));
  expect(missing, 'Add these to CALLS in test/compat/probes/answers.ts').toEqual([]);
});

test('the release writes a state with presets and learned mappings', async () => {
  copyFileSync(new URL('sallen.toml', import.meta.url), config);
  const daemon = await launchWith([], MIDI_MAPPINGS);
  const sounds = {
    verse: { cutoff: 640, q: 3.5, mode: 0.75, level: -2 },
    'Chorus 2': { 'env.depth': -2, 'env.sensitivity': 6, 'lfo.depth': 1.5, 'lfo.shape': 'ramp' },
    outro: { sync: 'on', ratio: 5, 'lfo.division': '1/4t', 'lfo.phase': 45 },
    growl: { band: 9, mix: 0.5, smoothing: 40, 'lfo.rate': 55, 'env.release': 300 },
  };
  for (const [name, values] of Object.entries(sounds)) {
    await daemon.call('/api/parameters', values);
    await daemon.call('/api/presets/save', { name });
  }
  await Promise.all([daemon.call('/api/learn', { target: 'level' }), daemon.teach('/mixer/volume')]);
  await daemon.call('/api/presets/recall', { name: 'Chorus 2' });
  await daemon.call('/api/parameters', { cutoff: 432, tempo: 133, bypass: 'on' });
  expect(await daemon.stop()).toBe(0);
  copyFileSync(daemon.statePath, join(folder, 'state.json'));
});

test('the release writes a state with as many presets as the first release could save', async () => {
  const songs = Array.from({ length: MOST_SAVED_PRESETS - 1 }, (_, index) => ({
    name: `song ${index + 1}`,
    values: { cutoff: 200 + index },
  }));
  const daemon = await launchWith(songs, []);
  await daemon.call('/api/presets/save', { name: 'encore' });
  expect(await daemon.stop()).toBe(0);
  copyFileSync(daemon.statePath, join(folder, 'full-state.json'));
});

test.each(Object.entries(PROBES))('%s.json is recorded', async (name, probe) => {
  writeJson(name, await observe(probe, root, folder));
});

test('the output of every command that takes --json is recorded', () => {
  const read = (name: string) =>
    JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8')) as Record<string, { flags: object }>;
  const probed = Object.keys({ ...read('command-output'), ...read('playing') }).map(
    (line) => `sallen ${line}`,
  );
  const missing = Object.entries(read('commands'))
    .filter(([command, { flags }]) => '--json' in flags && !probed.some((line) => line.startsWith(command)))
    .map(([command]) => command);
  expect(missing, 'Add these to CLIENT_COMMANDS in test/compat/probes/answers.ts').toEqual([]);
});

test('the renders are recorded, and stay under the limiter', async () => {
  writeFileSync(join(folder, 'input.wav'), floatWav(plucks(), 2));
  for (const { name, flags } of RENDERS) {
    const wav = await render(root, folder, flags);
    expect(Math.max(...samplesOf(wav).map(Math.abs))).toBeLessThan(HIGHEST_PEAK);
    writeFileSync(join(folder, `render-${name}.wav`), wav);
  }
  writeJson('release', { commit, probes: Object.keys(PROBES), renders: RENDERS.map(({ name }) => name) });
});
