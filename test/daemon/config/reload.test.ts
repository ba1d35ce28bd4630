import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Performance } from '../../../src/render/performance.js';
import { type Daemon, startDaemon } from '../../support/daemon.js';
import { startJack } from '../../support/jack.js';
import { run } from '../../support/process.js';
import { scratchFile } from '../../support/scratch.js';
import { until } from '../../support/until.js';

const configWith = (name: string, cutoff: number) => `osc.feedback = "off"
parameters.cutoff = ${cutoff}
[[preset]]
name = "${name}"
[[map]]
from = "/${name}"
to = "mix"
`;

/** Resolves to what the daemon logs about it. */
async function reload(daemon: Daemon): Promise<string> {
  const before = daemon.logs.length;
  daemon.child.kill('SIGHUP');
  return until(() => daemon.logs.slice(before).find((line) => /^(Reloaded|Kept)/.test(line)));
}

async function expectInForce(daemon: Daemon, name: string, mix: number): Promise<void> {
  await run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, `/${name}`, 'f', `${mix}`]);
  await until(async () => (await daemon.status()).parameters.mix === mix);
  const { presets } = await daemon.status();
  expect(presets.filter(({ source }) => source === 'config')).toMatchObject([{ name }]);
}

it('takes new mappings and presets on SIGHUP, and keeps the old ones if the file is broken', async () => {
  const path = scratchFile('sallen.toml', configWith('first', 500));
  const daemon = await startDaemon({ args: ['--config', path] });
  await expectInForce(daemon, 'first', 0.25);

  writeFileSync(path, configWith('second', 500));
  expect(await reload(daemon)).toContain('Reloaded');
  await expectInForce(daemon, 'second', 0.5);

  const broken = configWith('third', 500).replace('to =', 'too =');
  writeFileSync(path, broken);
  expect(await reload(daemon)).toContain(`${path}:7: There is no key "too" in map. Did you mean "to"?`);
  await expectInForce(daemon, 'second', 0.75);
  await daemon.stop();
  expect(readFileSync(path, 'utf8')).toBe(broken);
});

it('changes not one sample while it reloads', async () => {
  const path = scratchFile('sallen.toml', configWith('first', 500));
  const jack = await startJack();
  const daemon = await startDaemon({ jack, args: ['--config', path] });
  const note = Float32Array.from({ length: 48_000 }, (_, n) => 0.2 * Math.sin(n / 20));
  // Silence lets the fade-in end.
  await jack.play(new Float32Array(12_000));

  writeFileSync(path, configWith('second', 5000));
  let heard: Float32Array | undefined;
  const playing = jack.play(note).then((samples) => (heard = samples));
  await until(async () => (await reload(daemon)) && heard);
  await playing;

  const score = { values: { cutoff: 500 }, cues: [] };
  new Performance({ rate: 48_000, channels: 1, channelMask: 0 }, score).process(note, note);
  expect(note.findIndex((sample, n) => !(Math.abs(sample - heard![n]) < 1e-6))).toBe(-1);
});
