import { resolve } from 'node:path';
import { UsageError } from '../base/errors.js';
import { RATES } from '../daemon/config/settings.js';
import { WavReader } from './wav/reader.js';
import { unsupported } from './wav/refusals.js';
import { WavWriter } from './wav/writer.js';
import { Performance, type Score } from './performance.js';
import { Trace } from './trace.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const NO_NOTE =
  'sync has no note to follow, so it has no effect. Give one, such as --note 45, or --set follow=guitar.';

export interface Paths {
  input: string;
  output: string;
  trace?: string | undefined;
}

/** `total` is Infinity while the input is a pipe that does not say. */
export type Progress = (seconds: number, total: number) => void;

/** Until the returned function is called, a signal that ends the process runs `cleanUp` first. */
function beforeDying(cleanUp: () => void): () => void {
  const forget = (): void => SIGNALS.forEach((signal) => process.off(signal, die));
  const die = (signal: NodeJS.Signals): void => {
    cleanUp();
    forget();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, die);
  return forget;
}

async function pump(
  reader: WavReader,
  performance: Performance,
  writer: WavWriter,
  trace?: Trace,
  progress?: Progress,
): Promise<void> {
  const { rate, channels } = reader.format;
  // One block is written while the next is filtered.
  const outputs = [0, 1].map(() => new Float32Array(reader.blockFrames * channels));
  let writing = Promise.resolve();
  for await (const input of reader.blocks()) {
    const output = outputs.reverse()[0].subarray(0, input.length);
    performance.process(input, output, trace);
    await trace?.flush();
    await writing;
    writing = writer.write(output);
    writing.catch(() => undefined); // It is awaited only after the next read.
    progress?.(performance.frames / rate, reader.frames / rate);
  }
  await writing;
  await writer.finish();
  await trace?.finish();
}

/** Filters one WAV file into another, in constant memory. Returns warnings for the user. */
export async function render(
  { input, output, trace: tracePath }: Paths,
  score: Score,
  progress?: Progress,
): Promise<string[]> {
  if (tracePath !== undefined && resolve(tracePath) === resolve(output)) {
    throw new UsageError(`--trace ${tracePath} is also the output. Give it another name.`);
  }
  const reader = await WavReader.open(input);
  let writer: WavWriter | undefined;
  let trace: Trace | undefined;
  const close = (): void => [writer, trace].forEach((file) => file?.close());
  const forgetSignals = beforeDying(close);
  try {
    const { rate } = reader.format;
    if (rate < RATES.min || rate > RATES.max) {
      const problem = `has a rate of ${rate} Hz, and the filter takes ${RATES.min} to ${RATES.max} Hz`;
      throw unsupported(input, problem, `-ar ${rate < RATES.min ? RATES.min : RATES.max} -c:a pcm_f32le`);
    }
    const performance = new Performance(reader.format, score);
    writer = new WavWriter(output, reader.format, reader.frames, reader.source.stats);
    if (tracePath !== undefined) trace = new Trace(tracePath, rate, reader.source.stats);
    await pump(reader, performance, writer, trace, progress);
    const end = (performance.frames / rate).toFixed(3);
    const unplayed = performance.pending.map(
      ({ text }) => `--at ${text} has no effect: the audio ends at ${end} s.`,
    );
    return [reader.warning() ?? [], performance.lacksNote ? NO_NOTE : [], unplayed.reverse()].flat();
  } finally {
    close();
    reader.close();
    forgetSignals();
  }
}
