import type { Stats } from 'node:fs';
import { READING } from '../dsp/parameters/readings.js';
import type { Processor } from '../dsp/load.js';
import { OutputFile } from './output-file.js';

/** The most frames from one row to the next. */
export const TRACE_FRAMES = 128;

/** The CSV file of `render --trace`. */
export class Trace {
  private readonly file: OutputFile;
  private text = 'seconds,pitch_hz,cutoff_hz,envelope,trigger,onsets\n';

  constructor(
    path: string,
    private readonly rate: number,
    protect: Stats,
  ) {
    this.file = new OutputFile(path, protect);
  }

  /** Adds a row for a processor that has heard so many frames. */
  add(frames: number, { readings }: Processor): void {
    const cell = (name: keyof typeof READING, digits: number): number =>
      Number(readings[READING[name]].toFixed(digits));
    const seconds = (frames / this.rate).toFixed(6);
    this.text += `${seconds},${cell('pitchHz', 3)},${cell('cutoffHz', 2)},${cell('envelope', 5)}`;
    this.text += `,${cell('trigger', 5)},${cell('onsets', 0)}\n`;
  }

  /** Writes the rows so far. */
  async flush(): Promise<void> {
    const bytes = Buffer.from(this.text);
    this.text = '';
    await this.file.write(bytes);
  }

  async finish(): Promise<void> {
    await this.flush();
    await this.file.finish();
  }

  close(): void {
    this.file.close();
  }
}
