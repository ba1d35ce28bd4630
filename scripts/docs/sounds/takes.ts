/** What is played for the clips and the pictures of the sounds, and what `sallen render` makes of it. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const RATE = 48_000;
export const SECONDS = 5;
const EIGHTH = RATE / 4;
const RAW = ['-t', 'f32', '-r', `${RATE}`, '-c', '1', '-'];
/** CC0, by Sub-d: freesound.org/people/Sub-d/sounds/46990 */
const RECORDING = '/usr/share/sonic-pi/samples/guit_e_fifths.flac';
/** In semitones above E, and eighths at 120 bpm. Every second note is softer. */
const RIFF = [0, 3, 5, 7, 10, 7, 5, 3, 12, 0].map((step, at) => ({
  step,
  eighths: [2, 1, 1, 2, 1, 1, 2, 2, 4, 4][at],
}));

export function pipe(command: string, flags: string[], input?: Uint8Array): Buffer {
  return execFileSync(command, flags, { input, maxBuffer: 2 ** 26 });
}

const floats = (bytes: Buffer): Float32Array => new Float32Array(new Uint8Array(bytes).buffer);

/** A string that is plucked at a sixth of its length. Its higher partials die sooner. */
function riff(rootHz: number): Float32Array {
  const samples = new Float32Array(SECONDS * RATE);
  let start = 0;
  for (const [at, { step, eighths }] of RIFF.entries()) {
    const [hz, frames] = [rootHz * 2 ** (step / 12), eighths * EIGHTH];
    for (let partial = 1; partial <= 40; partial++) {
      const height = ((at % 2 ? 0.06 : 0.1) * Math.sin((partial * Math.PI) / 6.3)) / partial;
      for (let n = 0; n < frames; n++) {
        const fade = Math.min(1, n / 48, (frames - n) / 1500) * Math.exp((-n / RATE) * (1.5 + 0.2 * partial));
        samples[start + n] += height * fade * Math.sin((2 * Math.PI * hz * partial * n) / RATE);
      }
    }
    start += frames;
  }
  return samples;
}

function wavOf(samples: Float32Array): Buffer {
  return pipe('sox', ['-V1', ...RAW, '-t', 'wav', '-', 'norm', '-9'], new Uint8Array(samples.buffer));
}

export function samplesOf(wav: Buffer): Float32Array {
  return floats(pipe('sox', ['-V1', '-t', 'wav', '-', ...RAW], wav));
}

/** Each as a WAV file that peaks at −9 dBFS. */
export function inputs(): Record<'chords' | 'guitar' | 'bass', Buffer> {
  return {
    chords: wavOf(floats(pipe('sox', [RECORDING, ...RAW, 'fade', '0', `${SECONDS}`, '0.3']))),
    guitar: wavOf(riff(164.81)),
    bass: wavOf(riff(55)),
  };
}

export interface Take {
  dry: Float32Array;
  wet: Float32Array;
  wav: Buffer;
  /** The rows of `--trace`, by the names of its columns. */
  trace: Record<string, number>[];
}

export function record(input: Buffer, flags: string[]): Take {
  const folder = mkdtempSync(join(tmpdir(), 'sallen-take-'));
  try {
    const csv = join(folder, 'trace.csv');
    const own = ['--config', 'config/sallen.toml', '--state-dir', folder, '--trace', csv];
    const wav = pipe(process.execPath, ['dist/cli/main.js', 'render', '-', '-', ...own, ...flags], input);
    const [names, ...rows] = readFileSync(csv, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const trace = rows.map((row) => Object.fromEntries(names.map((name, at) => [name, Number(row[at])])));
    return { dry: samplesOf(input), wet: samplesOf(wav), wav, trace };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
