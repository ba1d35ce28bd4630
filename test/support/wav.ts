/** WAV files put together by hand, so that tests of the reader owe nothing to the writer. */

import { WavReader } from '../../src/render/wav/reader.js';

export function chunk(id: string, body: Buffer | string, size = body.length): Buffer {
  const head = Buffer.from(`${id}size`);
  head.writeUInt32LE(size, 4);
  return Buffer.concat([head, Buffer.from(body)]);
}

export function formatChunk({
  codec = 1,
  channels = 1,
  rate = 48_000,
  bits = 16,
  frameBytes = 0,
} = {}): Buffer {
  const body = Buffer.alloc(16);
  body.writeUInt16LE(codec, 0);
  body.writeUInt16LE(channels, 2);
  body.writeUInt32LE(rate, 4);
  body.writeUInt32LE((rate * channels * bits) / 8, 8);
  body.writeUInt16LE(frameBytes || (channels * bits) / 8, 12);
  body.writeUInt16LE(bits, 14);
  return chunk('fmt ', body);
}

export function riff(chunks: Buffer[], size?: number): Buffer {
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]), size);
}

export function floatWav(samples: Float32Array, channels = 1, rate = 48_000): Buffer {
  return riff([
    formatChunk({ codec: 3, bits: 32, channels, rate }),
    chunk('data', Buffer.from(samples.buffer)),
  ]);
}

export async function readWav(path: string) {
  const reader = await WavReader.open(path);
  try {
    const blocks: Buffer[] = [];
    for await (const block of reader.blocks()) blocks.push(Buffer.from(block.slice().buffer));
    const samples = new Float32Array(new Uint8Array(Buffer.concat(blocks)).buffer);
    return { ...reader.format, samples, warning: reader.warning() };
  } finally {
    reader.close();
  }
}
