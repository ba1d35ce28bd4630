import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { startJack } from './jack.js';
import { shell } from './package.js';
import { type Env, run, start } from './process.js';
import { scratchDir } from './scratch.js';
import { peakOf, sine } from './signals.js';
import { until } from './until.js';
import { floatWav, readWav } from './wav.js';

/** 8 kHz is three octaves above the default cutoff, where two poles take off about 36 dB. */
function expectFiltered(output: Float32Array): void {
  const gain = peakOf(output.subarray(-2400)) / 0.5;
  expect(gain).toBeGreaterThan(0.008);
  expect(gain).toBeLessThan(0.02);
}

/** The installed command renders a file, and plays live under JACK with its panel served. */
export async function expectWorking(sallen: string, moreEnv: Env = {}): Promise<void> {
  const home = scratchDir();
  const jack = await startJack();
  const env = { HOME: home, XDG_CONFIG_HOME: home, XDG_STATE_HOME: home, ...jack.env, ...moreEnv };
  const tone = sine(8000, 24_000, 0.5);

  const [input, output] = ['in.wav', 'out.wav'].map((name) => join(home, name));
  writeFileSync(input, floatWav(tone));
  expect(await run(sallen, ['render', input, output], env)).toMatchObject({ status: 0 });
  expectFiltered((await readWav(output)).samples);

  const daemon = start(sallen, ['run', '--osc-port', '0', '--http-port', '0'], env);
  const [, port] = await until(() => {
    if (daemon.child.exitCode !== null) throw new Error(daemon.output.stderr);
    return /OSC is on port \d+.*:(\d+)/.exec(daemon.output.stderr);
  });
  const get = (path: string, accept = '*/*') =>
    fetch(`http://127.0.0.1:${port}${path}`, { headers: { accept } });
  await until(async () => (await (await get('/api/status')).json()).audio.state === 'running');
  expectFiltered(await jack.play(tone));
  expect(await (await get('/', 'text/html')).text()).toContain('<script');
  expect(await daemon.stop()).toBe(0);
  await jack.stop();
}

/** This host may have no sequencer, so MIDI is checked as far as its patched code loading. */
export async function expectInstalled(sallen: string, root: string) {
  await expectWorking(sallen);
  await shell(root, `node -e 'require("easymidi")'`);
  for (const name of ['easymidi', 'naudiodon']) {
    const applied = readFileSync(join(root, 'node_modules', name, 'sallen.patch'), 'utf8');
    expect(applied).toBe(readFileSync(`patches/${name}.patch`, 'utf8'));
  }
}
