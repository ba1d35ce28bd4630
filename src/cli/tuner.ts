import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { Failure } from '../base/errors.js';
import { signed } from '../control/listening/note-names.js';
import type { TunerReading } from '../control/pedal/listening-status.js';
import { parseSetting } from '../control/pedal/values.js';
import type { TunerAnswer } from '../control/web/routes/listening.js';
import { addClientOptions, callDaemon, fetchStatus, type ClientFlags } from './client.js';
import { printable, show } from './terminal.js';

interface TunerFlags extends ClientFlags {
  mute: boolean;
  once?: boolean;
  reference?: string;
}

const INTERVAL_MS = 60;
/** Marks to each side of the centre, 2.5 cents apart. */
const MARKS = 20;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const CLEAR_LINE = '\r\x1b[K';

const HELP = `
The output is muted until Ctrl-C. --once and --json print one reading, and mute nothing.

Examples:
  sallen tuner
  sallen tuner --reference 442 --no-mute`;

function describe(reading: TunerReading | null): string {
  if (!reading) return 'Play one string.';
  const { name, cents, hz, inTune } = reading;
  const scale = [...`${'-'.repeat(MARKS)}|${'-'.repeat(MARKS)}`];
  scale[MARKS + (inTune ? 0 : Math.round((cents / 50) * MARKS))] = '#';
  const verdict = inTune ? 'in tune' : cents > 0 ? 'sharp' : 'flat';
  return `${name.padEnd(3)} ${scale.join('')} ${signed(cents, 1).padStart(5)} cents ${hz.toFixed(2).padStart(7)} Hz  ${verdict}`;
}

/** Redraws one line on a terminal, and elsewhere prints each change, until a signal comes or the reader goes. */
async function watch(flags: TunerFlags, mute: boolean): Promise<void> {
  const { stdout } = process;
  const ending = new AbortController();
  for (const signal of SIGNALS) process.once(signal, () => ending.abort());
  stdout.on('error', () => ending.abort());
  if (mute) await callDaemon(flags, 'parameters', { tuner: 1 });
  try {
    for (let shown = ''; !ending.signal.aborted; await sleep(INTERVAL_MS)) {
      const line = printable(describe((await callDaemon<TunerAnswer>(flags, 'tuner')).tuner));
      if (line !== shown)
        stdout.write(stdout.isTTY ? CLEAR_LINE + line.slice(0, stdout.columns - 1) : `${line}\n`);
      shown = line;
    }
  } finally {
    if (stdout.isTTY) stdout.write('\n');
    if (mute) await callDaemon(flags, 'parameters', { tuner: 0 });
  }
}

async function run(flags: TunerFlags): Promise<void> {
  if (flags.reference !== undefined) {
    await callDaemon(flags, 'parameters', parseSetting('tuner.reference', flags.reference));
  }
  const { audio, parameters } = await fetchStatus(flags);
  if (audio.state !== 'running')
    throw new Failure(`The tuner has no audio. ${printable(audio.reason ?? '')}`);
  if (flags.once || flags.json) {
    const answer = await callDaemon<TunerAnswer>(flags, 'tuner');
    return show(flags, answer, [describe(answer.tuner)]);
  }
  const muted = flags.mute ? 'The output is muted. ' : '';
  process.stderr.write(`A is ${Number(parameters['tuner.reference'].toFixed(1))} Hz. ${muted}Ctrl-C ends.\n`);
  // A tuner that was on already stays on afterwards.
  await watch(flags, flags.mute && parameters.tuner === 0);
}

export function register(program: Command): void {
  const command = program
    .command('tuner')
    .summary('tune the instrument')
    .description('Show the note at the input of the running daemon, and how far it is from being in tune.')
    .option('--reference <hz>', 'set the pitch of A, from 415 to 466 Hz; it is remembered')
    .option('--no-mute', 'leave the output on')
    .option('--once', 'print one reading and end');
  addClientOptions(command).addHelpText('after', HELP).action(run);
}
