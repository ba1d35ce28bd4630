// Taking a sound from the pedal into a studio.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseNote } from '../../src/render/cues.js';
import { render } from '../../src/render/index.js';
import { startDaemon } from '../support/daemon.js';
import { MAIN, run } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';
import { guitar, peakOf } from '../support/signals.js';
import { chunk, floatWav, formatChunk, readWav, riff } from '../support/wav.js';

const TAKE = floatWav(guitar(24_000));

function studio() {
  const dir = scratchDir();
  const path = (name: string) => join(dir, name);
  writeFileSync(path('in.wav'), TAKE);
  let count = 0;
  /** Gives the samples, or the refusal. */
  const rendered = async (flags: string) => {
    const out = path(`${count++}.wav`);
    const words = ['--config', '/dev/null', '--state-dir', dir, ...flags.split(' ')];
    const { status, stderr } = await run(process.execPath, [MAIN, 'render', path('in.wav'), out, ...words]);
    return status === 0 ? (await readWav(out)).samples : `${status} ${stderr}`;
  };
  return { path, rendered };
}

it('shows a preset, and renders it from its file, from a backup and as the pedal was left', async () => {
  const { path, rendered } = studio();
  const daemon = await startDaemon({ args: ['--state-dir', path('state')] });
  const say = async (line: string) => (await daemon.cli(...line.split(' '))).stdout;
  const [sound, stage] = ['--preset tempo-pulse --set env.depth=2', '--set trim=6 --set tempo=200'];
  await say('preset tempo-pulse');
  await say('set env.depth=2 trim=6 tempo=200');
  await say('preset save Solo');
  await say('set q=9 bypass=on');
  const [shown, wah] = await Promise.all([
    say('preset show'),
    say('preset show pedal-wah'),
    say(`preset export solo ${path('solo.json')}`),
    say(`preset export solo ${path('lv2')} --lv2`),
    say(`backup ${path('gig.json')}`),
  ]);
  expect(shown).toMatch(/^Solo\n +cutoff +700 Hz.*\n +q +3\n.*lfo.shape +saw\n/s);
  expect(wah).toMatch(/cutoff +800 Hz +pedal: 350 Hz to 2.2 kHz\n/);
  expect(JSON.parse(readFileSync(path('solo.json'), 'utf8'))).toMatchObject({
    preset: { values: { 'lfo.shape': 2 } },
    choices: { 'lfo.shape': 'saw', 'lfo.division': '1/8' },
  });
  expect(readFileSync(path('lv2/sallen-solo.lv2/user-solo.ttl'), 'utf8')).toMatch(
    /"env_depth" ;\s+pset:value 2\.0\n/,
  );

  const backup = `--backup ${path('gig.json')}`;
  const takes = await Promise.all(
    [
      [sound, `--preset ${path('solo.json')}`],
      [`${sound} ${stage}`, `${backup} --preset solo --stage`],
      [`${sound} ${stage} --set q=9`, `--state-dir ${path('state')} --stage`, `${backup} --stage`],
    ].map((alike) => Promise.all(alike.map(rendered))),
  );
  for (const [expected, ...others] of takes) for (const got of others) expect(got).toEqual(expected);
  expect(new Set(takes.map(([samples]) => String(samples))).size).toBe(3);
});

it('says what is wrong with --stage and with the file of a preset', async () => {
  const { path, rendered } = studio();
  expect(await Promise.all(['--stage', '--preset absent.json'].map(rendered))).toEqual([
    expect.stringContaining(`2 sallen: --stage found no saved state in ${path('')}`),
    expect.stringMatching(/^2 .*absent\.json/),
  ]);
});

it('lets the output pass full scale without the limiter', async () => {
  const samples = await studio().rendered('--set mix=0 --set level=12 --no-limiter');
  expect(peakOf(samples as Float32Array)).toBeCloseTo(peakOf(guitar(24_000)) * 10 ** (12 / 20), 5);
});

it('starts the bar of the LFO and the steps at the given time', async () => {
  const { path } = studio();
  const values = { 'lfo.depth': 1, 'lfo.division': 4, 'lfo.shape': 3, 'steps.depth': 1 };
  const cutoffs = async (barAt?: number) => {
    await render(
      { input: path('in.wav'), output: path('out.wav'), trace: path('trace') },
      { values, cues: [], barAt },
    );
    return readFileSync(path('trace'), 'utf8')
      .split('\n')
      .slice(1, -2)
      .map((row) => Number(row.split(',')[2]));
  };
  // 0.16 s are 60 rows.
  const [plain, late, early] = [await cutoffs(), await cutoffs(0.16), await cutoffs(-0.16)];
  for (const row of [30, 70, 110]) {
    expect(late[row + 60] / plain[row]).toBeCloseTo(1, 2);
    expect(early[row] / plain[row + 60]).toBeCloseTo(1, 2);
  }
  expect(late[90] / plain[90]).not.toBeCloseTo(1, 1);
});

it.each(['before', 'after'])(
  'keeps a time stamp that comes %s the audio, and not the old loudness',
  async (place) => {
    const { path } = studio();
    const bext = Buffer.alloc(611, 1);
    bext.writeBigUInt64LE(2n ** 32n + 5n, 338);
    const chunks = [chunk('bext', bext), chunk('data', Buffer.alloc(600))];
    writeFileSync(
      path('in.wav'),
      riff([formatChunk({}), ...(place === 'after' ? chunks.reverse() : chunks)]),
    );
    expect(
      await render({ input: path('in.wav'), output: path('out.wav') }, { values: {}, cues: [] }),
    ).toEqual([]);
    expect(readFileSync(path('out.wav')).includes(chunk('bext', bext.fill(0, 346).subarray(0, 602)))).toBe(
      true,
    );
    expect((await readWav(path('out.wav'))).samples.length).toBeGreaterThan(0);
  },
);

it('takes a note by its name', () => {
  expect(['E2', 'f#3', 'Bb0', 'B♭0', 'b3', 'C-1', 'G9', '40.5'].map(parseNote)).toEqual([
    40, 54, 22, 22, 59, 0, 127, 40.5,
  ]);
  for (const text of ['H2', 'E', 'A9']) expect(() => parseNote(text)).toThrow('a name such as E2');
});
