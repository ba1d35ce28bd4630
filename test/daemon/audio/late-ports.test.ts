/** A real PipeWire whose graph changes, or cannot be read, at a bad moment for the built daemon. */

import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type Daemon, startDaemon } from '../../support/daemon.js';
import { privatePipeWire } from '../../support/pipewire.js';
import { start } from '../../support/process.js';
import { scratchDir } from '../../support/scratch.js';
import { until } from '../../support/until.js';

const streamOf = async (daemon: Daemon) => (await daemon.status()).audio.stream;

/** The real pw-dump, with `script` run before its `$dump` is passed on. The script's files go in `folder`. */
function wrapPwDump(script: string) {
  const folder = scratchDir();
  const lines = ['#!/bin/sh', `cd ${folder}`, 'dump=$(/usr/bin/pw-dump "$@")', script, 'printf %s "$dump"'];
  writeFileSync(join(folder, 'pw-dump'), lines.join('\n'), { mode: 0o755 });
  return { file: (name: string) => join(folder, name), PATH: `${folder}:${process.env.PATH}` };
}

test('a split card that comes back in parts gets all its inputs again', async () => {
  const half = (name: string) =>
    [`${name}-`, `node.description="Box ${name}" device.description=Box device.bus-path=usb-1`] as const;
  const pipeWire = privatePipeWire();
  await pipeWire.start(...half('a'));
  await pipeWire.plug(...half('b'));
  const daemon = await startDaemon({ env: pipeWire.env, state: 'running' });
  expect(await streamOf(daemon)).toMatchObject({ inputDevice: 'Box', inputChannels: 4 });

  await pipeWire.kill();
  await pipeWire.start(...half('a'));
  await until(async () => (await streamOf(daemon))?.inputChannels === 2);
  await pipeWire.plug(...half('b'));
  await until(async () => (await streamOf(daemon))?.inputChannels === 4);
});

test('a card that comes back is found, though pw-dump failed at first', async () => {
  const { file, PATH } = wrapPwDump('if [ -e fail ]; then touch failed; exit 1; fi');
  const pipeWire = privatePipeWire();
  await pipeWire.start();
  const daemon = await startDaemon({ env: { ...pipeWire.env, PATH }, state: 'running' });

  daemon.child.kill('SIGSTOP');
  writeFileSync(file('fail'), '');
  await pipeWire.unplug();
  await pipeWire.plug();
  daemon.child.kill('SIGCONT');
  await until(() => existsSync(file('failed')) && daemon.logs.some((line) => line.includes('Waiting')));
  rmSync(file('fail'));
  await until(() => streamOf(daemon));
});

test('an interface that is plugged in just as the sink starts to play is taken', async () => {
  const { file, PATH } = wrapPwDump(
    `if printf %s "$dump" | grep -q input-node-id; then touch held; fi
    while [ -e held ] && [ ! -e go ]; do sleep 0.05; done`,
  );
  const pipeWire = privatePipeWire();
  await pipeWire.start('laptop-', 'node.description="Built-in Audio" device.form-factor=internal');
  const daemon = await startDaemon({ env: { ...pipeWire.env, PATH }, state: 'waiting' });

  start('pw-jack', 'jack_metro -n Synth -b 600 -D 90'.split(' '), pipeWire.env);
  await pipeWire.link('Synth:600_bpm', 'sallen:playback_FL');
  await until(() => existsSync(file('held')));
  await pipeWire.plug('box-', 'node.description=Box device.bus=usb');
  writeFileSync(file('go'), '');
  await until(async () => (await streamOf(daemon))?.inputDevice === 'Box');
});

test('the sink is made again, however often PipeWire dies in a row', async () => {
  const pipeWire = privatePipeWire();
  await pipeWire.start();
  const daemon = await startDaemon({ env: pipeWire.env, state: 'running' });
  for (let deaths = 0; deaths < 6; deaths++) {
    await pipeWire.kill();
    await until(async () => !(await streamOf(daemon)));
    await pipeWire.start();
    await until(() => streamOf(daemon));
  }
  expect(daemon.logs.join('\n')).not.toContain('cannot play into sallen');
  await pipeWire.link('source:capture_FL', 'sallen:playback_FL');
});
