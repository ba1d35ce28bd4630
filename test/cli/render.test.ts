import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  linkSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { MAIN } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';
import { until } from '../support/until.js';
import { chunk, floatWav, formatChunk, readWav, riff } from '../support/wav.js';

const RENDER = `'${process.execPath}' '${MAIN}' render --config /dev/null --state-dir .`;
/** Several blocks of stereo. */
const FRAMES = 150_000;
const SIGNAL = Float32Array.from({ length: 2 * FRAMES }, (_, i) => 0.1 * Math.sin(i * i * 1e-6 + (i % 2)));
const INPUT = floatWav(SIGNAL, 2, 44_100);

function workshop() {
  const dir = scratchDir();
  writeFileSync(join(dir, 'in.wav'), INPUT);
  const start = (command: string) => spawn('sh', ['-c', `exec ${command}`], { cwd: dir });
  const run = async (command: string, input?: Buffer) => {
    const child = start(command);
    child.stdin.end(input);
    const [stdout, stderr, [status]] = await Promise.all([
      buffer(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    return { stdout, stderr, status };
  };
  return { dir, start, run, path: (name: string) => join(dir, name) };
}

it('writes float WAV of the same rate, channels and length, and says nothing', async () => {
  const { run, path } = workshop();
  const result = await run(`${RENDER} in.wav out.wav --set mode=50% --set band=1`);
  expect(result).toEqual({ status: 0, stdout: Buffer.alloc(0), stderr: '' });
  const { samples, ...format } = await readWav(path('out.wav'));
  expect(format).toMatchObject({ rate: 44_100, channels: 2, float: true, sampleBytes: 4 });
  expect(samples).toHaveLength(SIGNAL.length);
  // That setting is flat at half the gain.
  expect(samples.every((sample, i) => Math.abs(sample - SIGNAL[i] / 2) < 1e-7)).toBe(true);
});

it("takes a saved preset, and ignores the daemon's knob positions", async () => {
  const { run, path } = workshop();
  const plain = await run(`${RENDER} in.wav - --set cutoff=300 --set q=7`);
  copyFileSync('test/fixtures/state/version-1.json', path('state.json'));
  const saved = await run(`${RENDER} in.wav - --preset verse`);
  expect(saved.stdout.length).toBeGreaterThan(8 * FRAMES);
  expect(saved.stdout.equals(plain.stdout)).toBe(true);
});

it('gives a piped file of unknown length its true length', async () => {
  const { run, path } = workshop();
  const piped = riff([formatChunk(), chunk('data', Buffer.alloc(600_000), 2 ** 32 - 1)], 2 ** 32 - 1);
  expect(await run(`${RENDER} - out.wav`, piped)).toMatchObject({ status: 0, stderr: '' });
  const output = readFileSync(path('out.wav'));
  expect(output.readUInt32LE(4)).toBe(output.length - 8);
  expect(output.readUInt32LE(output.indexOf('data') + 4)).toBe(1_200_000);
});

it('warns of a truncated file and of a change past its end, and renders what there is', async () => {
  const { run, path } = workshop();
  const { status, stderr } = await run(`${RENDER} - out.wav --at 2:q=3`, INPUT.subarray(0, 44 + 8 * 44_100));
  expect(status).toBe(0);
  expect(stderr).toMatch(/is truncated.*\n.*--at 2:q=3 has no effect: the audio ends at 1\.000 s/);
  expect(await readWav(path('out.wav'))).toMatchObject({
    samples: { length: 2 * 44_100 },
    warning: undefined,
  });
});

it('warns when sync has no note to follow', async () => {
  const { run } = workshop();
  const command = `${RENDER} in.wav out.wav --preset key-resonance`;
  expect(await run(command)).toMatchObject({ status: 0, stderr: expect.stringContaining('--note') });
  expect((await run(`${command} --at 1:note=45`)).stderr).toBe('');
});

it('says once that standard output is full', async () => {
  expect(await workshop().run(`${RENDER} in.wav - > /dev/full`)).toMatchObject({
    status: 1,
    stderr: 'sallen: Cannot write -: the disk is full. Free some space.\n',
  });
});

it('shows progress on a terminal', async () => {
  const { stdout } = await workshop().run(`script -qec "${RENDER} in.wav out.wav" /dev/null`);
  expect(stdout.toString()).toMatch(/\[#+\.+\] 43%.*\[#+\] 100%/s);
});

it.each([
  ['a symbolic link', symlinkSync],
  ['a hard link', linkSync],
])('refuses to overwrite its input through %s', async (_, link) => {
  const { run, path } = workshop();
  link(path('in.wav'), path('out.wav'));
  expect(await run(`${RENDER} in.wav out.wav`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('same file'),
  });
  expect(readFileSync(path('in.wav')).equals(INPUT)).toBe(true);
});

it('writes through a symbolic link, and leaves the link in place', async () => {
  const { run, path } = workshop();
  writeFileSync(path('real.wav'), 'old');
  symlinkSync('real.wav', path('out.wav'));
  await run(`${RENDER} in.wav out.wav`);
  expect(readlinkSync(path('out.wav'))).toBe('real.wav');
  expect((await readWav(path('real.wav'))).samples).toHaveLength(SIGNAL.length);
});

it('leaves the old output as it was when a write fails', async () => {
  const { dir, run, path } = workshop();
  writeFileSync(path('out.wav'), 'old');
  const { status, stderr } = await run(`prlimit --fsize=600000 ${RENDER} in.wav out.wav`);
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('Cannot write out.wav: the file is too large'),
  ]);
  expect([readdirSync(dir), readFileSync(path('out.wav'), 'utf8')]).toEqual([['in.wav', 'out.wav'], 'old']);
});

it('leaves nothing behind when it is interrupted', async () => {
  const { dir, start } = workshop();
  const child = start(`${RENDER} - out.wav`);
  child.stdin.write(INPUT.subarray(0, 10_000));
  await until(() => readdirSync(dir).length > 1);
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  expect(readdirSync(dir)).toEqual(['in.wav']);
});

it.each([
  ['absent.wav out.wav', 'Cannot read absent.wav: there is no such file'],
  ['in.wav absent/out.wav', 'Cannot write absent/out.wav: there is no such file or folder'],
  ['in.wav out.mp3', 'writes WAV only'],
  ['in.wav out.wav --preset auto-wha', 'Did you mean "auto-wah"?'],
])('answers `render %s` with status 2 and the cause', async (args, message) => {
  const { dir, run } = workshop();
  expect(await run(`${RENDER} ${args}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(dir)).toEqual(['in.wav']);
});
