import { truncateSync } from 'node:fs';
import { expect, it } from 'vitest';
import { wavHeader } from '../../../src/render/wav/header.js';
import { WavReader } from '../../../src/render/wav/reader.js';
import { scratchFile } from '../../support/scratch.js';

const STEREO = { rate: 48_000, channels: 2, channelMask: 0 };

it('writes a short stereo file as plain IEEE float', () => {
  const format = '666d7420 12000000 0300 0200 80bb0000 00dc0500 0800 2000 0000';
  const expected = `52494646 82000000 57415645 ${format} 66616374 04000000 0a000000 64617461 50000000`;
  expect(wavHeader(STEREO, 10).toString('hex')).toBe(expected.replaceAll(' ', ''));
});

it('moves the sizes of a file past 4 GB into a ds64 chunk', () => {
  const header = wavHeader(STEREO, 600_000_000);
  expect(header.toString('latin1', 0, 16)).toBe('RF64\xff\xff\xff\xffWAVEds64');
  const sizes = [20, 28, 36].map((at) => Number(header.readBigUInt64LE(at)));
  expect(sizes).toEqual([header.length - 8 + 4.8e9, 4.8e9, 600_000_000]);
  expect(header.subarray(-8).toString('latin1')).toBe('data\xff\xff\xff\xff');
});

it.each([1, 2 ** 29 - 2 ** 14, 2 ** 29 - 8, 2 ** 29, 2 ** 30 + 1])(
  'has room to say that a stream of unknown length came to %i frames',
  async (frames) => {
    const layout = { ...STEREO, channels: frames % 2 ? 6 : 2, channelMask: frames % 2 ? 0x3f : 0 };
    const header = wavHeader(layout, frames, Infinity);
    expect(header).toHaveLength(wavHeader(layout, Infinity).length);
    const path = scratchFile('sparse.wav', header);
    truncateSync(path, header.length + frames * layout.channels * 4 + 100);
    const reader = await WavReader.open(path);
    reader.close();
    expect(reader).toMatchObject({ frames, format: { ...layout, float: true } });
  },
);
