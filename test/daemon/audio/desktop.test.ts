/** The built daemon under a real PipeWire, whose cards are virtual nodes. test/slow/audio has real drivers. */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { AudioSetupView } from '../../../src/control/pedal/setup-status.js';
import { type Daemon, startDaemon } from '../../support/daemon.js';
import { privatePipeWire } from '../../support/pipewire.js';
import { MAIN, run, start } from '../../support/process.js';
import { scratchDir } from '../../support/scratch.js';
import { until } from '../../support/until.js';

const BUILT_IN = 'node.description="Built-in Audio" device.form-factor=internal';
const INTERFACE = 'node.description="Box 2+" device.bus=usb';

async function post({ httpPort }: Daemon, path: string, fields: object) {
  const answer = await fetch(`http://127.0.0.1:${httpPort}/api/${path}`, {
    method: 'POST',
    body: JSON.stringify(fields),
  });
  return { status: answer.status, ...((await answer.json()) as AudioSetupView & { error?: string }) };
}

const plays = (daemon: Daemon, input: string, output: string) =>
  until(async () => {
    const { stream } = (await daemon.status()).audio;
    return stream?.inputDevice === input && stream.outputDevice === output;
  });

test('on a laptop it waits, plays a synth that is sent to its sink, and takes an interface when one comes', async () => {
  const pipeWire = privatePipeWire();
  await pipeWire.start('laptop-', BUILT_IN);
  const daemon = await startDaemon({ env: pipeWire.env, args: ['--frames', '1024'], state: 'waiting' });
  expect((await daemon.status()).audio.reason).toMatch(
    /microphone would howl.*send a program to the output "sallen"/,
  );
  expect(await pipeWire.links()).toBe('');

  const synth = start('pw-jack', 'jack_metro -n Synth -b 600 -D 90 -f 500'.split(' '), pipeWire.env);
  await pipeWire.link('Synth:600_bpm', 'sallen:playback_FL');
  await plays(daemon, 'sallen', 'Built-in Audio');
  await until(async () => (await daemon.status()).meters.output[0] > 0.1);
  expect((await daemon.status()).meters.input[1]).toBe(0);
  expect(await pipeWire.links()).not.toContain('laptop-source');

  await pipeWire.plug('box-', INTERFACE);
  await plays(daemon, 'Box 2+', 'Box 2+');
  expect(await pipeWire.links()).toMatch(/sallen:out_1\s+\|-> box-sink:playback_FR/);
  const { stdout } = await run(process.execPath, [MAIN, 'devices'], pipeWire.env);
  expect(stdout).toMatch(/sallen +PipeWire +2 in +0 out/);

  await pipeWire.unplug('box-');
  await pipeWire.plug('other-', 'node.description="Other" device.bus=usb');
  await plays(daemon, 'Other', 'Other');
  await pipeWire.plug('box-', INTERFACE);
  await pipeWire.plug('speaker-', 'node.description="Speaker" device.bus=bluetooth');
  const { audio, devices } = await post(daemon, 'audio/choose', { outputDevice: 'box' });
  expect(audio.stream).toMatchObject({ inputDevice: 'Other', outputDevice: 'Box 2+' });
  expect(devices.flatMap(({ id, microphone }) => (microphone ? id : []))).toEqual([
    'Built-in Audio',
    'Speaker',
  ]);

  const logged = daemon.logs.length;
  await post(daemon, 'audio/choose', { inputDevice: 'synth', outputDevice: 'box' });
  await synth.stop();
  await until(() => daemon.logs.some((line) => line.includes('"Synth" has stopped.')));
  expect(daemon.logs.slice(logged).join('\n')).not.toContain('"Box 2+" has stopped');
});

test("the desktop's volume and mute are shown, left alone until the player says, and raised in steps", async () => {
  const pipeWire = privatePipeWire();
  await pipeWire.start('box-', INTERFACE);
  const props = '{ channelVolumes: [0.064, 0.064], mute: true }';
  await run('pw-cli', ['set-param', 'box-sink', 'Props', props], pipeWire.env);
  const daemon = await startDaemon({ env: pipeWire.env, args: ['--frames', '1024'], state: 'running' });
  const offer = async () => (await daemon.status()).advice.find((hint) => hint.offer?.route === 'audio/mend');
  expect((await until(offer)).text).toContain('The output of "Box 2+" is muted.');

  const { mixer } = await post(daemon, 'audio/leave', {});
  expect(mixer).toMatchObject({ left: true, faults: [{ kind: 'muted' }, { kind: 'quiet', db: -24 }] });
  expect(await offer()).toBeUndefined();

  const watcher = start('pw-dump', ['--monitor', '--no-colors', 'box-sink'], pipeWire.env);
  expect((await daemon.cli('audio', '--mend')).status).toBe(0);
  const states = [...watcher.output.stdout.matchAll(/"mute": false,\s*"channelVolumes": \[ ([\d.]+)/g)];
  const levels = [...new Set(states.map(([, gain]) => Math.round(20 * Math.log10(Number(gain))) + 0))];
  expect([levels[0] <= -28, levels.at(-1), levels.length > 20]).toEqual([true, 0, true]);
  expect(levels).toEqual(levels.toSorted((a, b) => a - b));
});

test.each(['Audio/Source/Virtual', 'Audio/Duplex'])(
  'a null sink as %s plays only when it is named, and never into itself',
  async (mediaClass) => {
    const pipeWire = privatePipeWire();
    await pipeWire.start('laptop-', BUILT_IN);
    await pipeWire.addVirtualSource('mix', mediaClass);
    const daemon = await startDaemon({ env: pipeWire.env, state: 'waiting' });
    const choose = (fields: object) => post(daemon, 'audio/choose', fields);
    expect((await choose({ device: 'mix' })).audio.stream).toMatchObject({
      inputDevice: 'mix',
      outputDevice: 'Built-in Audio',
    });
    expect((await choose({ outputDevice: 'mix' })).error).toContain('go round and howl');
    expect((await choose({ device: null, outputDevice: 'mix' })).error).toContain('microphone would howl');
    expect((await choose({ device: 'built-in', outputDevice: 'mix' })).error).toBeUndefined();
    await plays(daemon, 'Built-in Audio', 'mix');
  },
);

test('a choice applies while it runs, ranks between flags and file, and outlives a restart and a restore', async () => {
  const pipeWire = privatePipeWire();
  await pipeWire.start('laptop-', BUILT_IN);
  await pipeWire.plug('box-', INTERFACE);
  const [stateDir, config, backup] = ['state', 'sallen.toml', 'backup.json'].map((name) =>
    join(scratchDir(), name),
  );
  writeFileSync(config, '[audio]\ndevice = "built-in"\nframes = 512\n');
  const begin = (...flags: string[]) =>
    startDaemon({
      env: pipeWire.env,
      args: ['--config', config, '--state-dir', stateDir, ...flags],
      state: 'running',
    });

  let daemon = await begin();
  const chosen = await post(daemon, 'audio/choose', { device: 'Box 2+', input: 2, frames: 1024 });
  expect(chosen.audio.stream).toMatchObject({ inputDevice: 'Box 2+', input: 2 });
  await until(async () => (await daemon.status()).audio.stream?.frames === 1024);
  expect(chosen.devices.map(({ id, playing }) => [id, playing.output])).toEqual([
    ['Box 2+', true],
    ['Built-in Audio', false],
    ['sallen', false],
  ]);

  const opened = daemon.logs.filter((line) => line.startsWith('Playing')).length;
  expect(await post(daemon, 'audio/choose', { device: 'zoom' })).toEqual({
    status: 409,
    trouble: { cause: 'no-device', remedy: 'plug-named', name: 'zoom' },
    error: expect.stringMatching(/"zoom".*"Box 2\+" plays as before/),
  });
  expect(await post(daemon, 'audio/choose', { input: 3 })).toEqual({
    status: 409,
    trouble: expect.objectContaining({ cause: 'no-input' }),
    error: expect.stringContaining('has no input 3'),
  });
  expect((await post(daemon, 'audio/choose', { frames: 1 })).status).toBe(400);
  expect(daemon.logs.filter((line) => line.startsWith('Playing'))).toHaveLength(opened);
  await daemon.cli('backup', backup);
  expect(readFileSync(backup, 'utf8')).toContain('Box 2+');
  await daemon.stop();

  daemon = await begin('--input', '1');
  const { stdout } = await daemon.cli('audio');
  expect(stdout).toMatch(/^Playing "Box 2\+"[^]*input +1 +from a flag +sallen was started with --input 1/);
  expect((await post(daemon, 'audio/reset', {})).settings.device).toMatchObject({
    value: 'built-in',
    source: 'file',
  });
  await plays(daemon, 'Built-in Audio', 'Built-in Audio');
  await daemon.cli('restore', backup);
  await plays(daemon, 'Box 2+', 'Box 2+');
});
