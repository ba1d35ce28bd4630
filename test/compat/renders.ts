/** Short renders that stay under the limiter, since that may be corrected. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createUser } from './build.js';

/** Rounding alone: a float's last digit is at −144 dB. */
const SAME_DB = -100;
/** Leaves room to correct what the envelope hears. 1 dB more sensitivity is outside it. */
const ENVELOPE_DB = -30;

/**
 * These follow the input's pitch, and the tracker has since become quicker and right more often. A singing filter
 * then has another phase, and a sweep has no note to agree on, so of those only the course of the level is compared.
 */
const TRACKED: Record<string, Partial<Render>> = {
  'guitar-sync-riff': { toleranceDb: -25 },
  'bass-sync-riff': { toleranceDb: -17 },
  'guitar-sync-sweep': { toleranceDb: -6, byLevel: true },
  'bass-sync-sweep': { toleranceDb: -15, byLevel: true },
  'sung-note-riff': { toleranceDb: -28, byLevel: true },
  'sung-note-sweep': { toleranceDb: -28, byLevel: true },
};
const LEVEL_SAMPLES = 2048;

export interface Render {
  name: string;
  toleranceDb: number;
  byLevel?: boolean;
  flags: string;
  /** A file in the release's folder, without .wav. */
  input?: string;
}

const FACTORY = `synth-low-pass auto-wah pedal-wah notch-sweep key-resonance tempo-pulse sample-and-hold growl
  fuzz-wah acid-bass sung-note four-pole-sweep guitar-sync bass-sync`.split(/\s+/);

/** Knobs move, and then another preset takes over: a clean one on the riff, and a driven one on the sweep. */
const FACTORY_RENDERS: Render[] = FACTORY.flatMap((preset) =>
  Object.entries({
    riff: '--note 45 --at 0.2:q=3 --at 0.25:note=52 --at 0.3:mix=0.8 --at 0.33:level=-3 --at 0.48:preset=4',
    sweep:
      '--at 0.08:cutoff=1.5k --at 0.11:mode=0.3 --at 0.14:drive=9 --at 0.17:poles=four --at 0.22:preset=101',
  }).map(([input, cues]) => ({
    name: `${preset}-${input}`,
    toleranceDb: SAME_DB,
    flags: `--preset ${preset} --set trim=0 --set bypass=off ${cues}`,
    input,
    ...TRACKED[`${preset}-${input}`],
  })),
);

export const RENDERS: Render[] = [
  {
    name: 'filter',
    toleranceDb: SAME_DB,
    flags: `--set cutoff=300 --set q=6 --set smoothing=8ms --at 0.03:cutoff=2.5k --at 0.06:mode=0.4
      --at 0.08:band=0.5 --at 0.1:mix=0.6 --at 0.11:level=-5 --at 0.12:sync=on --at 0.14:note=64 --note 52
      --at 0.17:bypass=on`,
  },
  {
    name: 'lfo',
    toleranceDb: SAME_DB,
    flags: `--set lfo.depth=2 --set lfo.rate=45 --set lfo.phase=90 --set smoothing=2ms
      --at 0.03:lfo.shape=triangle --at 0.06:lfo.shape=saw --at 0.09:lfo.shape=ramp --at 0.12:lfo.shape=square
      --at 0.15:lfo.shape=random`,
  },
  { name: 'presets', toleranceDb: SAME_DB, flags: '--preset 10 --at 0.08:preset=verse' },
  {
    name: 'envelope',
    toleranceDb: ENVELOPE_DB,
    flags: '--set cutoff=350 --set q=3 --set env.depth=3 --set env.sensitivity=3 --set env.release=60ms',
  },
  ...FACTORY_RENDERS,
];

/** Renders one of the release's inputs, as a user with the release's configuration and state. */
export async function render(
  root: string,
  folder: string,
  { flags, input = 'input' }: Render,
): Promise<Buffer> {
  const user = createUser(root, { config: join(folder, 'sallen.toml'), state: join(folder, 'state.json') });
  const output = join(user.home, 'output.wav');
  const { status, stderr } = await user.cli(
    'render',
    join(folder, `${input}.wav`),
    output,
    ...flags.split(/\s+/),
  );
  if (status !== 0) throw new Error(stderr);
  return readFileSync(output);
}

export function samplesOf(floatWav: Buffer): Float32Array {
  return new Float32Array(new Uint8Array(floatWav.subarray(floatWav.indexOf('data') + 8)).buffer);
}

export function levelsOf(samples: Float32Array): Float32Array {
  return Float32Array.from({ length: Math.ceil(samples.length / LEVEL_SAMPLES) }, (_, n) =>
    Math.hypot(...samples.subarray(n * LEVEL_SAMPLES, (n + 1) * LEVEL_SAMPLES)),
  );
}

/** The energy of the difference, against that of the recording. */
export function differenceDb(recorded: Float32Array, found: Float32Array): number {
  const error = recorded.reduce((sum, x, n) => sum + (found[n] - x) ** 2, 0);
  return 10 * Math.log10(error / recorded.reduce((sum, x) => sum + x * x, 0));
}
