/** Walks a WAV file's chunks up to its samples. */

import { FORMAT_BYTES, parseFormat, type Format } from './format.js';
import { damaged, notWav } from './refusals.js';
import type { ByteSource } from './source.js';

const MAX_CHUNKS = 1000;
const WRAP = 2 ** 32;
const CHUNK_ID = /^[A-Za-z_][ -~]{3}/;
/** What follows in `bext` is the old audio's identity, loudness and history. */
const STAMP_BYTES = 346;

export interface Header {
  readonly format: Format;
  /** Infinity if the writer did not know: the samples then run to the end. */
  readonly dataBytes: number;
  /** Where the file ends, by its own account. */
  readonly end: number;
}

/** Programs that write to a pipe claim the most that fits, or about half of it. */
function isPlaceholder(size: number): boolean {
  return size > WRAP - 2 ** 16 || Math.abs(size - WRAP / 2) < 2 ** 16;
}

function longSizeAt(sizes: Buffer, at: number): number {
  const size = Number(sizes.readBigUInt64LE(at));
  return Number.isSafeInteger(size) ? size : Infinity;
}

/** How many bytes of samples follow, given what the data chunk claims. */
async function measure(source: ByteSource, claimed: number, end: number): Promise<number> {
  const start = source.position;
  if (claimed === 0) {
    // A recorder that lost its power never came back to fill in the size.
    const next = (await source.peek(4)).toString('latin1');
    return end > start && CHUNK_ID.test(next) ? 0 : Infinity;
  }
  const dataEnd = start + claimed;
  if (isPlaceholder(claimed) && (end <= dataEnd + 1 || dataEnd > source.size)) return Infinity;
  // Some writers go on past 4 GB and let the size wrap around.
  const wraps = source.size < Infinity ? Math.floor((source.size - dataEnd) / WRAP) : 0;
  return claimed + Math.max(0, wraps) * WRAP;
}

/** Moves on to the next chunk. One of odd size is due a byte of padding, which some writers forget. */
async function skipTo(source: ByteSource, position: number, size: number): Promise<void> {
  await source.seek(position);
  if (size % 2 === 1 && !CHUNK_ID.test((await source.peek(4)).toString('latin1'))) await source.take(1);
}

/** Leaves `source` at the first sample. Every refusal is a UsageError. */
export async function readHeader(path: string, source: ByteSource): Promise<Header> {
  const riff = await source.take(12);
  const container = /^(RIFF|RIFX|RF64|BW64)(....WAVE|.{0,7}$)/s.exec(riff.toString('latin1'))?.[1];
  if (!container) throw notWav(path, riff);
  const bigEndian = container === 'RIFX';
  const sizeIn = (head: Buffer): number => {
    if (head.length < 8) throw damaged(path, 'it ends before its audio begins');
    return bigEndian ? head.readUInt32BE(4) : head.readUInt32LE(4);
  };
  let end = 8 + sizeIn(riff);
  let longDataBytes: number | undefined;
  let format: Format | undefined;
  let stamp: Buffer | undefined;
  let data: { start: number; bytes: number } | undefined;

  for (let count = 0; count < MAX_CHUNKS; count++) {
    const head = await source.take(8);
    if (data && head.length < 8) break;
    const [id, start] = [head.toString('latin1', 0, 4), source.position];
    let size = sizeIn(head);
    if (id === 'bext' && size >= STAMP_BYTES && !bigEndian) {
      stamp = Buffer.from(await source.take(STAMP_BYTES));
    } else if (id === 'fmt ' && !(format && data)) {
      format = parseFormat(path, await source.take(Math.min(size, FORMAT_BYTES)), bigEndian);
    } else if (id === 'ds64' && !(format && data) && size >= 16) {
      const sizes = await source.take(16);
      if (sizes.length === 16 && container !== 'RIFF') {
        [end, longDataBytes] = [8 + longSizeAt(sizes, 0), longSizeAt(sizes, 8)];
      }
    } else if (id === 'data' && !(format && data)) {
      const long = size === WRAP - 1 ? longDataBytes : undefined;
      size = long ?? size;
      // RF64 that was written to a pipe says 0, which has to be measured like any other.
      data = { start, bytes: long || (await measure(source, size, end)) };
      if (!format && source.size === Infinity) throw damaged(path, 'its audio comes before its format');
    }
    // Some recorders put the stamp after the audio, where only a file can be searched for it.
    if (format && data && (stamp || source.size === Infinity || data.start + data.bytes >= end)) break;
    await skipTo(source, start + size, size);
  }
  if (!data) throw damaged(path, `there is no audio in its first ${MAX_CHUNKS} chunks`);
  if (!format) throw damaged(path, 'it has no format chunk');
  await source.seek(data.start);
  return { format: { ...format, ...(stamp && { stamp }) }, dataBytes: data.bytes, end };
}
