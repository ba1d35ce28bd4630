import type { Stats } from 'node:fs';
import { OutputFile } from '../output-file.js';
import type { Layout } from './format.js';
import { wavHeader } from './header.js';

/** Streams interleaved floats into a WAV file. */
export class WavWriter {
  private readonly file: OutputFile;
  private header?: Buffer;
  private frames = 0;

  /** `path` and `protect` are those of OutputFile. */
  constructor(
    path: string,
    private readonly layout: Layout,
    private readonly maxFrames: number,
    protect: Stats,
  ) {
    this.file = new OutputFile(path, protect);
    this.header = wavHeader(layout, maxFrames);
  }

  /** `samples` must stay as they are until this settles. One write at a time. */
  async write(samples: Float32Array): Promise<void> {
    const { header } = this;
    this.header = undefined;
    this.frames += samples.length / this.layout.channels;
    if (header) await this.file.write(header);
    await this.file.write(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
  }

  async finish(): Promise<void> {
    if (this.header) await this.write(new Float32Array(0));
    await this.file.finish(wavHeader(this.layout, this.frames, this.maxFrames));
  }

  close(): void {
    this.file.close();
  }
}
