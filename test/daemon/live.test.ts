/** The built daemon under a real JACK server. */

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startDaemon } from '../support/daemon.js';
import { startJack } from '../support/jack.js';
import { MAIN, run, start } from '../support/process.js';
import { scratchDir, scratchFile } from '../support/scratch.js';
import { dB, guitar, minus, peakOf, RATE, rmsOf, signal, sine } from '../support/signals.js';
import { until } from '../support/until.js';
import { floatWav, readWav } from '../support/wav.js';

test('a guitar comes out as render gives it, in the very frames in which it went in', async () => {
  const sound = ['--set', 'cutoff=500', '--set', 'q=8', '--set', 'mode=0.3', '--set', 'env.depth=2'];
  const jack = await startJack({ frames: 64 });
  await startDaemon({ jack, args: [...sound, '--input', '1'] });
  // Live it follows silence. A file that starts away from 0 is first examined for DC.
  const input = guitar(RATE / 2).fill(0, 0, 1);
  const rendered = join(scratchDir(), 'out.wav');
  await run(process.execPath, [MAIN, 'render', scratchFile('in.wav', floatWav(input)), rendered, ...sound]);
  const { samples } = await readWav(rendered);
  expect(peakOf(samples)).toBeGreaterThan(0.1);
  expect(dB(peakOf(minus(await jack.play(input, 'sallen:in_0', 'sallen:out_1'), samples)))).toBeLessThan(
    -120,
  );
});

test('oscsend changes the sound', async () => {
  const jack = await startJack();
  const daemon = await startDaemon({ jack, args: ['--set', 'cutoff=8k', '--set', 'q=0.707'] });
  const gain = async () =>
    dB(rmsOf((await jack.play(sine(2000, 9600, 0.1))).subarray(4800)) / (0.1 * Math.SQRT1_2));
  expect(await gain()).toBeCloseTo(0, 1);
  await run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, '/sallen/cutoff', 'f', '200']);
  await until(async () => (await daemon.status()).parameters.cutoff === 200);
  expect(await gain()).toBeCloseTo(-40.1, 1);
});

test('it adds no delay after being frozen, nor after JACK changes its period', async () => {
  const jack = await startJack({ frames: 64 });
  const daemon = await startDaemon({ jack, args: ['--set', 'bypass=on'] });
  const input = guitar(9000);
  for (let freeze = 0; freeze < 3; freeze++) {
    daemon.child.kill('SIGSTOP');
    await run('sleep', ['0.15']);
    daemon.child.kill('SIGCONT');
  }
  expect(peakOf(minus(await jack.play(input), input))).toBe(0);

  // PortAudio cuts the longer period into several callbacks.
  for (const frames of [4096, 128]) {
    await run('jack_bufsize', [`${frames}`], jack.env);
    await until(async () => (await daemon.status()).audio.stream?.frames === frames);
    expect(peakOf(minus(await jack.play(input), input))).toBe(0);
  }
});

test('status has the levels, and suggests --input when one side alone carries signal', async () => {
  const jack = await startJack();
  const daemon = await startDaemon({ jack, args: ['--set', 'level=12'] });
  start('jack_simple_client', [], jack.env);
  await until(
    async () =>
      (await run('jack_connect', ['jack_simple_client:output1', 'sallen:in_1'], jack.env)).status === 0,
  );
  await until(async () => (await daemon.status()).hints.join().includes('--input 2'));
  const { meters, audio } = await daemon.status();
  expect(meters.input[0]).toBe(0);
  expect(meters.input[1]).toBeCloseTo(0.2, 2);
  expect(meters.output[1]).toBeGreaterThan(0.75);
  expect(audio.stream).toMatchObject({ host: 'JACK', inputDevice: 'system', rate: RATE, frames: 256 });
  expect(audio.load).toBeGreaterThan(0);
  expect(daemon.output.stdout).toBe('');
});

test.each(['SIGINT', 'SIGTERM'] as const)('%s fades out and exits with 0', async (name) => {
  const jack = await startJack();
  const daemon = await startDaemon({ jack, args: ['--set', 'bypass=on'] });
  const heard = jack.play(signal(2 * RATE, () => 0.5));
  await until(async () => (await daemon.status()).meters.output[0] === 0.5);
  expect(await daemon.stop(name)).toBe(0);
  const samples = await heard;
  expect([samples[0], samples.at(-1)]).toEqual([0.5, 0]);
  expect(peakOf(minus(samples.subarray(1), samples))).toBeLessThan(0.001);
});

test('without permission for real-time priority it plays anyway, and says how to get it', async () => {
  const jack = await startJack();
  const withoutCapability = process.getuid?.() === 0 ? ['setpriv', '--bounding-set', '-sys_nice'] : [];
  const daemon = await startDaemon({
    jack,
    prefix: ['prlimit', '--rtprio=0', ...withoutCapability],
    args: ['--set', 'mix=0'],
  });
  expect((await daemon.status()).audio.stream?.realtime).toBe(false);
  await until(() => daemon.logs.some((line) => /without real-time priority.*sallen doctor/.test(line)));
  expect(peakOf(minus(await jack.play(guitar(4000)), guitar(4000)))).toBe(0);
});

test('an input that the device lacks is named, and the daemon waits', async () => {
  const daemon = await startDaemon({ jack: await startJack(), args: ['--input', '3'], state: 'waiting' });
  await until(() =>
    daemon.logs.some((line) => line.includes('"system" has no input 3. Use --input with 1 to 2.')),
  );
});

test('the demo plays, and where it needs a server of its own, that ends with it', async () => {
  const demo = await startDaemon({ command: 'demo', state: 'running' });
  await until(async () => (await demo.status()).meters.output[0] > 0.05);
  await demo.cli('set', 'sync=on');
  expect(Object.keys((await demo.status()).inert)).not.toContain('ratio');
  const children = readdirSync(`/proc/${demo.pid}/task`).flatMap((task) =>
    readFileSync(`/proc/${demo.pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
  );
  const onCard = (await demo.status()).audio.stream?.host === 'ALSA';
  expect(children).toHaveLength(onCard ? 0 : 1);
  expect(demo.logs.some((line) => line.includes('private JACK dummy server'))).toBe(!onCard);
  await demo.stop('SIGKILL');
  for (const pid of children)
    await until(async () => !/^[^Z]/.test((await run('ps', ['-o', 'stat=', pid])).stdout));
});
