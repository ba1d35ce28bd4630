import { UsageError } from '../../base/errors.js';
import { explainFileError } from '../../base/file-errors.js';
import { readHeader, type Header } from './chunks.js';
import { decode, type Format } from './format.js';
import { nameOf } from './refusals.js';
import { ByteSource } from './source.js';

/** Large enough that system calls cost little, small enough to stay in the processor's cache. */
const BLOCK_SAMPLES = 1 << 17;
/** Taggers append this much to a file without counting it. */
const MAX_STRAY_BYTES = 4096;

/** Streams a WAV file as interleaved floats. */
export class WavReader {
  readonly format: Format;
  readonly blockFrames: number;
  /** How many frames to expect. Infinity for a pipe that does not say. */
  readonly frames: number;
  private readonly frameBytes: number;
  private bytesRead = 0;

  private constructor(
    private readonly path: string,
    readonly source: ByteSource,
    private readonly header: Header,
  ) {
    this.format = header.format;
    this.frameBytes = this.format.channels * this.format.sampleBytes;
    this.blockFrames = Math.floor(BLOCK_SAMPLES / this.format.channels);
    this.frames = Math.floor(Math.min(header.dataBytes, source.size - source.position) / this.frameBytes);
  }

  /** `-` is standard input. Every refusal is a UsageError. */
  static async open(path: string): Promise<WavReader> {
    let source: ByteSource | undefined;
    try {
      source = new ByteSource(path);
      return new WavReader(path, source, await readHeader(path, source));
    } catch (error) {
      source?.close();
      throw error instanceof UsageError ? error : new UsageError(explainFileError('read', path, error));
    }
  }

  /** Each block holds whole frames, and is overwritten by the next. */
  async *blocks(): AsyncGenerator<Float32Array> {
    const bytes = Buffer.allocUnsafeSlow(this.blockFrames * this.frameBytes);
    const samples = new Float32Array(this.blockFrames * this.format.channels);
    for (;;) {
      const wanted = Math.min(bytes.length, this.header.dataBytes - this.bytesRead);
      const count = await this.source.fill(bytes.subarray(0, wanted));
      this.bytesRead += count;
      const whole = count - (count % this.frameBytes);
      decode(this.format, bytes.subarray(0, whole), samples);
      if (whole > 0) yield samples.subarray(0, whole / this.format.sampleBytes);
      if (count < bytes.length) return;
    }
  }

  /** Once every block is read: how the file's length differed from its header, if it did. */
  warning(): string | undefined {
    const { dataBytes, end } = this.header;
    const { size, position } = this.source;
    const name = nameOf(this.path);
    const seconds = (bytes: number): string => `${(bytes / this.frameBytes / this.format.rate).toFixed(3)} s`;
    if (dataBytes === Infinity) {
      const cut = this.bytesRead % this.frameBytes > 1; // One byte over is padding.
      return cut ? `${name} is truncated in the middle of a frame. That frame is left out.` : undefined;
    }
    if (this.bytesRead < dataBytes) {
      return `${name} is truncated: it holds ${seconds(this.bytesRead)} of the ${seconds(dataBytes)} that its header promises.`;
    }
    const stray = size - position;
    if (size === Infinity || end > position + 1 || stray <= MAX_STRAY_BYTES || dataBytes >= 2 ** 32)
      return undefined;
    return `${name} goes on for ${seconds(stray)} past the length in its header, and that is left out. If the recording was cut off, sox --ignore-length recovers it.`;
  }

  close(): void {
    this.source.close();
  }
}
