/** The header of a 32-bit float WAV file, which becomes RF64 (EBU Tech 3306) past 4 GB. */

import { EXTENSIBLE, FLOAT, type Layout } from './format.js';

const MAX_SIZE = 0xffff_ffff;
/** Without a coding history (EBU Tech 3285). */
const BEXT_BYTES = 602;
/** More than any header below takes. */
const HEADER_ALLOWANCE = 256 + BEXT_BYTES;
const FLOAT_GUID = Buffer.from('0300000000001000800000aa00389b71', 'hex');

function uint(bytes: 2 | 4 | 8, value: number): Buffer {
  const field = Buffer.alloc(8);
  field.writeBigUInt64LE(BigInt(value));
  return field.subarray(0, bytes);
}

function chunkHead(id: string, size: number): Buffer {
  return Buffer.concat([Buffer.from(id), uint(4, Math.min(size, MAX_SIZE))]);
}

function chunk(id: string, ...fields: Buffer[]): Buffer {
  const body = Buffer.concat(fields);
  return Buffer.concat([chunkHead(id, body.length), body]);
}

function formatChunk({ rate, channels, channelMask }: Layout): Buffer {
  const common = [
    uint(2, channels),
    uint(4, rate),
    uint(4, rate * channels * 4),
    uint(2, channels * 4),
    uint(2, 32),
  ];
  if (channels <= 2) return chunk('fmt ', uint(2, FLOAT), ...common, uint(2, 0));
  return chunk(
    'fmt ',
    uint(2, EXTENSIBLE),
    ...common,
    uint(2, 22),
    uint(2, 32),
    uint(4, channelMask),
    FLOAT_GUID,
  );
}

/**
 * `frames` is Infinity while unknown. The header's length depends only on the layout and `maxFrames`, so
 * the final one can be written over the first.
 */
export function wavHeader(layout: Layout, frames: number, maxFrames = frames): Buffer {
  const isLong = (count: number): boolean => count * layout.channels * 4 > MAX_SIZE - HEADER_ALLOWANCE;
  const dataBytes = frames * layout.channels * 4;
  const rf64 = isLong(frames) && frames < Infinity;
  const reserve = isLong(maxFrames) ? chunk('JUNK', Buffer.alloc(28)) : Buffer.alloc(0);
  const rest = Buffer.concat([
    formatChunk(layout),
    layout.stamp ? chunk('bext', Buffer.concat([layout.stamp], BEXT_BYTES)) : Buffer.alloc(0),
    chunk('fact', uint(4, rf64 ? MAX_SIZE : Math.min(frames, MAX_SIZE))),
    chunkHead('data', rf64 ? MAX_SIZE : dataBytes),
  ]);
  const riffBytes = 4 + reserve.length + rest.length + dataBytes;
  return Buffer.concat([
    rf64 ? chunkHead('RF64', MAX_SIZE) : chunkHead('RIFF', riffBytes),
    Buffer.from('WAVE'),
    rf64 ? chunk('ds64', uint(8, riffBytes), uint(8, dataBytes), uint(8, frames), uint(4, 0)) : reserve,
    rest,
  ]);
}
