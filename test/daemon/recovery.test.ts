/** Sound servers that are absent, die or hang. test/slow has the same for a card. */

import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { type Daemon, startDaemon } from '../support/daemon.js';
import { JACK_NAME, startJack, takeTurn } from '../support/jack.js';
import { privatePipeWire } from '../support/pipewire.js';
import { start } from '../support/process.js';
import { guitar, minus, peakOf } from '../support/signals.js';
import { until } from '../support/until.js';

const reaches = (daemon: Daemon, state: string) =>
  until(() =>
    daemon.status().then(
      ({ audio }) => audio.state === state,
      () => false,
    ),
  );
const held = ({ pid }: Daemon) => ['fd', 'task'].map((kind) => readdirSync(`/proc/${pid}/${kind}`).length);
const GUITAR = guitar(4000);
/** CYCLES=50 is the long version. */
const CYCLES = Number(process.env.CYCLES ?? 4);

test('it waits for a device by name with the controls working, and plays once that appears', async () => {
  onTestFinished(await takeTurn());
  const daemon = await startDaemon({
    args: ['--device', 'SYSTEM'],
    env: { JACK_DEFAULT_SERVER: JACK_NAME },
    state: 'waiting',
  });
  await until(() => daemon.logs.some((line) => line.includes('No audio device is named like "SYSTEM"')));
  await daemon.cli('set', 'bypass=on');
  const jack = await startJack();
  await reaches(daemon, 'running');
  expect(peakOf(minus(await jack.play(GUITAR), GUITAR))).toBe(0);
});

test('it outlives JACK again and again, with the knobs where they were and nothing leaked', async () => {
  onTestFinished(await takeTurn());
  let jack = await startJack();
  const daemon = await startDaemon({ jack });
  await daemon.cli('set', 'mix=0');
  let first: number[] | undefined;
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    const signal = cycle % 2 === 0 ? 'SIGKILL' : 'SIGTERM';
    await jack.stop(signal);
    await reaches(daemon, 'waiting');
    jack = await startJack({ rate: signal === 'SIGKILL' ? 44_100 : 48_000 });
    await reaches(daemon, 'running');
    first ??= held(daemon);
  }
  expect(peakOf(minus(await jack.play(GUITAR), GUITAR))).toBe(0);
  await until(() => held(daemon).every((count, kind) => count <= first![kind]));
  expect(daemon.logs.join('\n')).not.toContain('Starting over');
});

test('a server that dies between the closing of the stream and of its client does no harm', async () => {
  const jack = await startJack({ patient: false });
  const script = `
    const { openStream } = await import('./dist/daemon/audio/device/stream.js');
    const native = (await import('./dist/daemon/native.js')).loadNative();
    const buffers = () => ({ input: new Float32Array(8192), output: new Float32Array(8192) });
    openStream({ settings: {} }, new Int32Array(16), buffers);
    native.close();
    process.kill(${jack.pid});
    while (fs.existsSync('/proc/${jack.pid}')) await new Promise((go) => setTimeout(go, 20));
    native.release();`;
  // With freed memory filled with rubbish, a use of the closed stream is a crash.
  const env = { ...jack.env, MALLOC_PERTURB_: '165', GLIBC_TUNABLES: 'glibc.malloc.tcache_count=0' };
  expect(await start(process.execPath, ['--input-type=module', '-e', script], env).exited).toBe(0);
});

test('it takes no other device in the place of one that has gone', async () => {
  const jack = await startJack();
  const cable = await jack.cable(0);
  const daemon = await startDaemon({ jack, args: ['--device', 'cable'] });
  await cable.stop();
  await until(async () => (await daemon.status()).audio.reason?.includes('"cable" has gone'));
  await jack.cable(0);
  await reaches(daemon, 'running');
  expect((await daemon.status()).audio.stream).toMatchObject({ outputDevice: 'cable', outputChannels: 1 });
});

test('SIGTERM ends it while it waits, and while the server hangs', async () => {
  expect(await (await startDaemon()).stop()).toBe(0);
  const jack = await startJack({ patient: false });
  const daemon = await startDaemon({ jack });
  jack.child.kill('SIGSTOP');
  await reaches(daemon, 'waiting');
  expect(await daemon.stop()).toBe(0);
});

test('stuck on a server that hangs, it starts over in the same process with the knobs where they were', async () => {
  const jack = await startJack({ patient: false });
  const daemon = await startDaemon({ jack, args: ['--set', 'cutoff=300'] });
  await daemon.cli('set', 'cutoff=4k');
  jack.child.kill('SIGSTOP');
  await until(() => daemon.logs.filter((line) => line.startsWith('OSC is on port')).length === 2);
  expect((await daemon.status()).audio.trouble).toMatchObject({ cause: 'hung' });
  jack.child.kill('SIGCONT');
  await reaches(daemon, 'running');
  expect((await daemon.status()).parameters.cutoff).toBe(4000);
});

test('it finds a PipeWire that starts later, and outlives both its card and the server', async () => {
  const pipeWire = privatePipeWire();
  const daemon = await startDaemon({
    env: pipeWire.env,
    args: ['--device', 'card (2nd gen)', '--set', 'mix=0'],
    state: 'waiting',
  });
  await pipeWire.start();
  await reaches(daemon, 'running');
  expect((await daemon.status()).audio.stream).toMatchObject({
    host: 'PipeWire',
    frames: 128,
    inputChannels: 2,
  });

  await pipeWire.unplug();
  await reaches(daemon, 'waiting');
  await pipeWire.plug();
  await reaches(daemon, 'running');

  const before = held(daemon);
  await pipeWire.kill();
  await until(async () => (await daemon.status()).audio.reason?.includes('has gone'));
  await pipeWire.start();
  await reaches(daemon, 'running');
  await until(() => held(daemon).every((count, kind) => count <= before[kind]));
  expect(await pipeWire.links()).toMatch(/capture_FL\s+\|-> sallen:in_0/);
  expect(daemon.logs.filter((line) => line.includes('Starting over'))).toHaveLength(1);
});

test('it plays at the rate that PipeWire has, and follows a change', async () => {
  const pipeWire = privatePipeWire();
  await pipeWire.start();
  await pipeWire.forceRate(44_100);
  const daemon = await startDaemon({ env: pipeWire.env, args: ['--device', 'card'], state: 'running' });
  const rate = async () => (await daemon.status()).audio.stream?.rate;
  expect(await rate()).toBe(44_100);
  await pipeWire.forceRate(96_000);
  await until(async () => (await rate()) === 96_000);
});
