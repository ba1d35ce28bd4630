/** `status`, `set`, `learn` and `preset`, run as a user runs them. */

import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { serve } from '../control/web/served.js';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { MAIN, run, start } from '../support/process.js';
import { scratchFile } from '../support/scratch.js';
import { until } from '../support/until.js';

let daemon: Daemon;
beforeAll(async () => void (daemon = await startDaemon()));
afterAll(() => daemon.stop());

const sallen = (...words: string[]) => run(process.execPath, [MAIN, ...words]);
const osc = (...words: string[]) => run('oscsend', ['127.0.0.1', `${daemon.oscPort}`, ...words]);
const failure = (status: number, words: string) => ({
  status,
  stdout: '',
  stderr: expect.stringContaining(words),
});

describe('status', () => {
  test('says why there is no sound, and what became of the last message', async () => {
    await osc('/my/knob', 'f', '0.5');
    await until(async () => (await daemon.status()).lastMessage);
    const { stdout } = await daemon.cli('status');
    expect(stdout).toMatch(/Audio +waiting\n.*no such device/);
    expect(stdout).toMatch(/Last message +\/my\/knob = 0.5.*\n.*not mapped/);
  });

  test("--json has the parameters by name and the audio's state, at the configuration's port", async () => {
    const config = scratchFile('sallen.toml', `[http]\nport = ${daemon.httpPort}\n`);
    const { stdout } = await sallen('status', '--json', '--config', config);
    expect(JSON.parse(stdout)).toMatchObject({ parameters: { smoothing: 10 }, audio: { state: 'waiting' } });
  });

  test("shows a running device, and lets no device's name steer the terminal", async () => {
    const { port, audio, meters, midi, hints } = await serve();
    const name = 'Pedal\u001b]0;x\u0007\u009b2J\u202e\nforged';
    const stream = {
      host: 'ALSA',
      inputDevice: 'USB',
      outputDevice: 'USB',
      input: null,
      rate: 48_000,
      frames: 64,
    };
    Object.assign(audio, { state: 'running', xruns: 3, load: 0.042, stream: { ...stream, latencyMs: 2.67 } });
    Object.assign(meters, { input: [0, 0.5], output: [0, 0.1] });
    midi.inputs.push(name);
    hints.push('Try --input 2.');
    const [plain, json] = await Promise.all(
      [[], ['--json']].map((more) => sallen('status', '--http-port', `${port}`, ...more)),
    );
    for (const fact of [
      'USB: silent / -6 dB',
      '2.7 ms',
      '4.2 %',
      '3 xruns',
      'Pedal\\u001b',
      'Hint: Try --input 2.',
    ]) {
      expect(plain.stdout).toContain(fact);
    }
    expect(plain.stdout + json.stdout).toMatch(/^[ -~→\n]+$/);
    expect(plain.stdout).not.toContain('\nforged');
    expect(JSON.parse(json.stdout).midi.inputs).toEqual([name]);
  });
});

describe('set', () => {
  test.each([
    [['cutoff=1.2k', 'k=1.9', 'sync=on'], { cutoff: 1200, q: expect.closeTo(10), sync: 1 }],
    [['level', '-6dB', 'q', '4'], { level: -6, q: 4 }],
    [['cutoff', '=', '800', 'Hz', 'lfo.division=1/8'], { cutoff: 800, 'lfo.division': 9 }],
  ])('%j reaches the daemon', async (words, values) => {
    expect((await daemon.cli('set', ...words)).status).toBe(0);
    expect((await daemon.status()).parameters).toMatchObject(values);
  });

  test('says when a change cannot be heard', async () => {
    expect((await daemon.cli('set', 'env.attack=20')).stdout).toBe(
      'env.attack = 20 ms, but env.depth is 0\n',
    );
  });

  test.each([
    ['cutoff=90k', '20 to 20000 Hz'],
    ['cutof=1', 'Did you mean "cutoff"?'],
    ['--jsno', 'no option --jsno'],
  ])('%s is refused, and nothing beside it is set', async (word, reason) => {
    expect(await daemon.cli('set', 'mix=0.1', word)).toEqual(failure(2, reason));
    expect((await daemon.status()).parameters.mix).toBe(1);
  });
});

test('preset saves, lists, steps, recalls and deletes', async () => {
  const say = async (...words: string[]) => (await daemon.cli('preset', ...words)).stdout;
  const { cutoff } = (await daemon.status()).parameters;
  expect(await say('save', 'Verse', '2')).toBe('Saved preset 9: Verse 2\n');
  expect(await say()).toMatch(/^ +1 +synth-low-pass +factory[^]*^\* +9 +Verse 2 +saved\n +101 +fuzz-wah/m);
  expect(await say('next')).toContain('101: fuzz-wah');
  expect((await daemon.status()).parameters.cutoff).not.toBe(cutoff);
  expect(await say('previous')).toContain('9: Verse 2');
  expect((await daemon.status()).parameters.cutoff).toBe(cutoff);
  expect(await say('2')).toContain('2: auto-wah');
  expect(await say('delete', 'verse 2')).toContain('Deleted');
  expect(await daemon.cli('preset', 'auto-wha')).toEqual(failure(2, 'Did you mean "auto-wah"?'));
});

describe('learn', () => {
  const armed = (target: string | null) => until(async () => (await daemon.status()).learning === target);

  test('binds the control that moves, lists it and forgets it', async () => {
    const learning = daemon.cli('learn', 'band');
    await armed('band');
    for (const position of ['0', '0.4', '0.8', '1']) await osc('/slide', 'f', position);
    expect((await learning).stdout).toMatch(/^Learned \/slide.* → band\nA pedal, knob or fader .*\n$/);
    await osc('/slide', 'f', '0.5');
    await until(async () => (await daemon.status()).parameters.band === 1);
    expect((await daemon.cli('learn', '--list')).stdout).toMatch(/^\/slide.* → band\n$/);
    expect((await daemon.cli('learn', '--forget', 'all')).stdout).toContain('Forgot /slide');
    expect((await daemon.cli('learn', '--list', '--json')).stdout).toBe('[]\n');
  });

  test('fails when nothing moves, and is disarmed by Ctrl-C', async () => {
    expect((await daemon.cli('learn', 'q', '--timeout', '0.1')).status).toBe(1);
    const waiting = start(process.execPath, [
      MAIN,
      'learn',
      'q',
      '--timeout',
      '600',
      '--http-port',
      `${daemon.httpPort}`,
    ]);
    await armed('q');
    await waiting.stop('SIGINT');
    await armed(null);
  });
});

test('each command says so when the port has another program, or nobody', async () => {
  const server = createServer((_, response) => response.end('{}')).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const port = `${(server.address() as AddressInfo).port}`;
  expect(await sallen('status', '--http-port', port)).toEqual(failure(1, 'another program'));
  await once(server.close(), 'close');
  const commands = [['status'], ['set', 'q=3'], ['learn', 'q'], ['preset', 'next']];
  for (const result of await Promise.all(commands.map((words) => sallen(...words, '--http-port', port)))) {
    expect(result).toEqual(failure(1, `No daemon answers on port ${port}. Start one with \`sallen run\``));
  }
});
