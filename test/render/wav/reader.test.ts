import { execFile, execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UsageError } from '../../../src/base/errors.js';
import { WavReader } from '../../../src/render/wav/reader.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';
import { chunk, formatChunk, readWav, riff } from '../../support/wav.js';

const FIXTURES = 'test/fixtures/wav';
const SAVED = readdirSync(FIXTURES).filter((name) => /^(sox|ffmpeg|sndfile)-/.test(name));
const SIGNAL = [0, 1, -1, 64, -64, 127, -128, 3, 100, -77].map((value) => value / 128);

const PCM = Buffer.from(Int16Array.of(16384, -8192, 1, -32768).buffer);
const SAMPLES = [0.5, -0.25, 2 ** -15, -1];
const [FORMAT, DATA, PAD] = [formatChunk(), chunk('data', PCM), Buffer.alloc(1)];

const read = (bytes: Buffer | string) => readWav(scratchFile('take.wav', bytes));

function pipeOf(path: string): string {
  const pipe = join(scratchDir(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  execFile('cp', [path, pipe]);
  return pipe;
}

describe('files as other programs save them', () => {
  it.each(SAVED)('%s gives the signal that went in, from a file and from a pipe', async (name) => {
    for (const path of [join(FIXTURES, name), pipeOf(join(FIXTURES, name))]) {
      const { samples, ...rest } = await readWav(path);
      expect([...samples]).toEqual(SIGNAL);
      expect(rest).toMatchObject({ rate: 44_100, channels: 2, warning: undefined });
    }
  });

  it.each([
    ['an odd-sized chunk', riff([FORMAT, chunk('iXML', 'odd'), PAD, DATA])],
    ['an odd-sized chunk that lacks its padding', riff([FORMAT, chunk('iXML', 'odd'), DATA])],
    [
      'chunks before the format and after the audio',
      riff([chunk('JUNK', 'xx'), FORMAT, DATA, chunk('id3 ', 'tags')]),
    ],
    ['its audio before its format', riff([DATA, FORMAT])],
    [
      'a tag appended outside the RIFF chunk',
      Buffer.concat([riff([FORMAT, DATA]), Buffer.alloc(128, 'TAG')]),
    ],
    ['a wrong RIFF size', riff([FORMAT, DATA], 4)],
    ['sizes that were never filled in', riff([FORMAT, chunk('data', PCM, 0)], 36)],
    ["arecord's size for an endless stream", riff([FORMAT, chunk('data', PCM, 2 ** 31)], 2 ** 31 + 36)],
    ['12 valid bits in 16', riff([formatChunk({ bits: 12, frameBytes: 2 }), DATA])],
  ])('a file with %s reads like the clean one', async (_, bytes) => {
    const { samples, warning } = await read(bytes);
    expect([[...samples], warning]).toEqual([SAMPLES, undefined]);
  });

  it('keeps the lowest bit of 24-bit samples', async () => {
    const data = chunk('data', Buffer.from('010000ffffffffff7f000080', 'hex'));
    const { samples } = await read(riff([formatChunk({ bits: 24 }), data]));
    expect([...samples]).toEqual([2 ** -23, -(2 ** -23), 1 - 2 ** -23, -1]);
  });

  it('does not take the tags after empty audio for samples', async () => {
    expect((await read(riff([FORMAT, chunk('data', ''), chunk('LIST', 'INFO')]))).samples).toHaveLength(0);
  });

  it('reads on where the size of a file past 4 GB has wrapped around', async () => {
    const bytes = riff([FORMAT, DATA]);
    const path = scratchFile('long.wav', bytes);
    truncateSync(path, bytes.length + 2 ** 32);
    const reader = await WavReader.open(path);
    reader.close();
    expect(reader.frames).toBe(2 ** 31 + 4);
  });
});

describe('a length that differs from the header', () => {
  it('gives the whole frames of a truncated file, and a warning', async () => {
    const whole = riff([formatChunk({ rate: 8000 }), chunk('data', Buffer.alloc(16_000, PCM))]);
    const { samples, warning } = await read(whole.subarray(0, 44 + 4001));
    expect(samples).toHaveLength(2000);
    expect(warning).toMatch(/take\.wav is truncated: it holds 0\.250 s of the 1\.000 s/);
  });

  it('warns of audio beyond a header that was last updated before a crash', async () => {
    const { warning } = await read(Buffer.concat([riff([FORMAT, DATA]), Buffer.alloc(96_000)]));
    expect(warning).toMatch(/goes on for 1\.000 s.*--ignore-length/);
  });
});

describe('what cannot be read', () => {
  it.each([
    ['refused.mp3', 'is an MP3 file'],
    ['refused.flac', 'is a FLAC file'],
    ['refused.aiff', 'is an AIFF file'],
    ['refused-mu-law.wav', 'holds compressed audio (µ-law)'],
  ])(
    '%s is named for what it is, whatever it is called, with a command that converts it',
    async (name, kind) => {
      const reading = readWav(scratchFile('my take.wav', readFileSync(join(FIXTURES, name))));
      await expect(reading).rejects.toThrow(kind);
      await expect(reading).rejects.toThrow(/ffmpeg -i '.*my take\.wav' .* 'my take-converted\.wav'$/);
    },
  );

  it.each([
    ['is empty', ''],
    ['is not a WAV file', 'cutoff = 1000, q = 2'],
    ['ends before its audio begins', riff([FORMAT])],
    ['has no format chunk', riff([DATA])],
    ['claims 0 channels', riff([formatChunk({ channels: 0 }), DATA])],
    ['has 16-bit float samples', riff([formatChunk({ codec: 3 }), DATA])],
    ['pads its 24-bit samples', riff([formatChunk({ bits: 24, frameBytes: 4 }), DATA])],
    ['no audio in its first 1000 chunks', riff([FORMAT, Buffer.alloc(20_000)])],
  ])('a refusal says that the file %s', async (cause, bytes) => {
    await expect(read(bytes)).rejects.toThrow(cause);
  });

  it('reads or refuses any mutation of a header, in bounded time and memory', async () => {
    const path = join(scratchDir(), 'mutant.wav');
    const originals = SAVED.map((name) => readFileSync(join(FIXTURES, name)));
    const word = fc.constantFrom(
      '00000000',
      'ffffffff',
      'ffffff7f',
      '00000080',
      '01000000',
      '64617461',
      '666d7420',
    );
    const patch = fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 4 }),
      word.map((hex) => Buffer.from(hex, 'hex')),
    );
    const edits = fc.array(fc.tuple(fc.nat(110), patch), { minLength: 1, maxLength: 3 });
    const outcomes = { read: 0, refused: 0 };
    const mutants = fc.asyncProperty(
      fc.constantFrom(...originals),
      edits,
      fc.nat(1000),
      async (original, patches, end) => {
        const bytes = Buffer.from(original);
        for (const [at, part] of patches) Buffer.from(part).copy(bytes, at);
        writeFileSync(path, bytes.subarray(0, end));
        const before = process.memoryUsage().arrayBuffers;
        try {
          const { samples, channels } = await readWav(path);
          expect(samples.length).toBeLessThan(bytes.length);
          expect(samples.length % channels).toBe(0);
          outcomes.read++;
        } catch (error) {
          expect(error).toBeInstanceOf(UsageError);
          expect((error as Error).message).not.toContain('Cannot read');
          outcomes.refused++;
        }
        expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(4_000_000);
      },
    );
    await fc.assert(mutants, { seed: 1, numRuns: 1000, timeout: 10_000 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
  });
});
