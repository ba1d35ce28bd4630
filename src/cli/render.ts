import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import { PARAMETER } from '../dsp/parameters/table.js';
import { parseCue, parseNote, parseSeconds } from '../render/cues.js';
import { render, type Progress } from '../render/index.js';
import type { Score } from '../render/performance.js';
import { backupSounds, choosePreset, pedalSounds } from '../render/sounds.js';
import { addSoundOptions, type Flags } from './flags.js';
import { resolveOptions } from './options.js';

const OTHER_FORMATS = /\.(mp3|flac|ogg|opus|m4a|aac|aiff?)$/i;
const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

const EXAMPLES = `
Examples:
  sallen render guitar.wav wah.wav --preset auto-wah
  sallen render guitar.wav out.wav --preset shared-preset.json
  sallen render in.wav out.wav --set cutoff=200 --set smoothing=500ms --at 1.5:cutoff=4k
  sallen render guitar.wav out.wav --preset guitar-sync --trace notes.csv
  sallen render take.wav wet.wav --backup gig.json --stage --preset solo --bar-at 2.5 --no-limiter
  sox song.flac -t wav - | sallen render - out.wav --set mode=1`;

interface RenderFlags extends Flags {
  at?: string[];
  note?: number;
  trace?: string;
  stage?: boolean;
  backup?: string;
  barAt?: number;
  limiter: boolean;
}

function progressBar(): Progress {
  let shown = '';
  return (seconds, total) => {
    const share = seconds / total;
    const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
    const line =
      total === Infinity
        ? `${Math.floor(seconds / 10) * 10} s`
        : `[${bar}] ${Math.floor(share * 100)}% of ${total.toFixed(1)} s`;
    if (line !== shown) process.stderr.write(`${CLEAR_LINE}Rendering ${line}`);
    shown = line;
  };
}

function parseBarAt(given: string): number {
  return (given.startsWith('-') ? -1 : 1) * parseSeconds('--bar-at', given.replace(/^-/, ''));
}

function readScore({ backup, note, barAt, limiter, ...flags }: RenderFlags): Score {
  const options = resolveOptions(flags);
  const sounds = backup === undefined ? pedalSounds(options) : backupSounds(backup);
  const stage = flags.stage ? sounds.stage() : undefined;
  const { trim = 0, tempo = PARAMETER.tempo.initial } = stage?.values ?? {};
  return {
    values: { ...options.parameters, ...(stage && { trim, tempo }) },
    preset: options.preset === undefined ? stage : choosePreset(sounds.presets, options.preset),
    set: options.set,
    cues: (flags.at ?? []).map((text) => parseCue(text, sounds.presets)),
    note,
    barAt,
    limiter,
  };
}

async function run(input: string, output: string, flags: RenderFlags): Promise<void> {
  if (OTHER_FORMATS.test(output)) {
    throw new UsageError(`render writes WAV only. Name the output .wav, then convert it to ${output}.`);
  }
  const score = readScore(flags);
  const { isTTY } = process.stderr;
  const warnings = await render(
    { input, output, trace: flags.trace },
    score,
    isTTY ? progressBar() : undefined,
  ).finally(() => {
    if (isTTY) process.stderr.write(CLEAR_LINE);
  });
  for (const warning of warnings) process.stderr.write(`sallen: warning: ${warning}\n`);
}

export function register(program: Command): void {
  const command = program
    .command('render')
    .summary('filter a WAV file')
    .description('Filter a WAV file into a 32-bit float WAV file of the same rate, channels and length')
    .argument('<in.wav>', 'the file to read, or - for standard input')
    .argument('<out.wav>', 'the file to write, or - for standard output');
  addSoundOptions(command)
    .option('--note <n>', 'the note that sync follows from the start, such as 40 or E2', parseNote)
    .option(
      '--at <seconds:name=value>',
      'change a parameter, the preset or the note at that time; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--trace <file.csv>', 'also write the note, the cutoff and the envelope every 128 frames')
    .option(
      '--stage',
      "take the pedal's trim and tempo, and without --preset its whole sound, as it was left",
    )
    .option('--backup <file>', 'take the presets, and what --stage takes, from this backup')
    .option('--bar-at <seconds>', 'when the first bar begins, for a locked LFO and the steps', parseBarAt)
    .option('--no-limiter', 'let the output pass full scale')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
