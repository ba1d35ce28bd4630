/** The `fmt ` chunk, and the samples that it describes. */

import { damaged, unsupported } from './refusals.js';

const PCM = 1;
export const FLOAT = 3;
export const EXTENSIBLE = 0xfffe;
/** All of an extensible `fmt ` chunk. */
export const FORMAT_BYTES = 40;
const MAX_CHANNELS = 1024;

const CODECS: Record<number, string> = {
  0x02: 'ADPCM',
  0x06: 'A-law',
  0x07: 'µ-law',
  0x11: 'IMA ADPCM',
  0x31: 'GSM',
  0x50: 'MP2',
  0x55: 'MP3',
};

export interface Layout {
  /** The start of a Broadcast Wave's `bext` chunk: who recorded it, when, and its place on the time line. */
  readonly stamp?: Buffer;
  readonly rate: number;
  readonly channels: number;
  /** Which speakers the channels are for. 0 if the file does not say. */
  readonly channelMask: number;
}

export interface Format extends Layout {
  readonly float: boolean;
  readonly bigEndian: boolean;
  /** Of the container. Fewer valid bits stand at its top, so they need no scaling of their own. */
  readonly sampleBytes: number;
}

export function parseFormat(path: string, chunk: Buffer, bigEndian: boolean): Format {
  const field = (at: number, bytes: number): number => {
    if (at + bytes > chunk.length) throw damaged(path, 'its format chunk is cut short');
    return bigEndian ? chunk.readUIntBE(at, bytes) : chunk.readUIntLE(at, bytes);
  };
  const [channels, rate, frameBytes, bits] = [field(2, 2), field(4, 4), field(12, 2), field(14, 2)];
  const extensible = field(0, 2) === EXTENSIBLE;
  // Big-endian writers disagree on which half of the GUID's first word holds the code.
  const codec = extensible ? field(24, 2) || field(26, 2) : field(0, 2);
  if (codec !== PCM && codec !== FLOAT) {
    throw unsupported(path, `holds compressed audio (${CODECS[codec] ?? `codec 0x${codec.toString(16)}`})`);
  }
  if (channels < 1 || channels > MAX_CHANNELS) throw damaged(path, `it claims ${channels} channels`);
  if (rate === 0) throw damaged(path, 'it claims a rate of 0 Hz');
  const float = codec === FLOAT;
  const sampleBytes = Math.max(Math.ceil(bits / 8), extensible ? Math.floor(frameBytes / channels) : 0);
  if (!(float ? [4, 8] : [1, 2, 3, 4]).includes(sampleBytes)) {
    throw unsupported(path, `has ${bits}-bit ${float ? 'float' : 'integer'} samples`);
  }
  if (frameBytes > sampleBytes * channels) {
    throw unsupported(
      path,
      `pads its ${bits}-bit samples to ${frameBytes} bytes a frame, and does not say how`,
    );
  }
  return { rate, channels, channelMask: extensible ? field(20, 4) : 0, float, bigEndian, sampleBytes };
}

function scale(from: Int16Array | Int32Array, to: Float32Array, gain: number): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i] * gain;
}

function decode8(bytes: Buffer, to: Float32Array): void {
  for (let i = 0; i < bytes.length; i++) to[i] = (bytes[i] - 128) / 128;
}

function decode24(bytes: Buffer, to: Float32Array, bigEndian: boolean): void {
  const [low, high] = bigEndian ? [2, 0] : [0, 2];
  for (let i = 0, at = 0; at < bytes.length; i++, at += 3) {
    to[i] = ((bytes[at + high] << 24) | (bytes[at + 1] << 16) | (bytes[at + low] << 8)) * 2 ** -31;
  }
}

/** Full scale becomes ±1. `bytes` holds whole samples, starts its ArrayBuffer, and may be changed. */
export function decode({ float, bigEndian, sampleBytes }: Format, bytes: Buffer, to: Float32Array): void {
  if (sampleBytes === 1) return decode8(bytes, to);
  if (sampleBytes === 3) return decode24(bytes, to, bigEndian);
  if (bigEndian) bytes[sampleBytes === 2 ? 'swap16' : sampleBytes === 4 ? 'swap32' : 'swap64']();
  const view = [bytes.buffer, 0, bytes.length / sampleBytes] as const;
  if (float) to.set(sampleBytes === 4 ? new Float32Array(...view) : new Float64Array(...view));
  else if (sampleBytes === 2) scale(new Int16Array(...view), to, 2 ** -15);
  else scale(new Int32Array(...view), to, 2 ** -31);
}
