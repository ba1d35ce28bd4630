import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import { splitAssignment } from '../control/pedal/values.js';
import type { SweepStatus } from '../control/presets/status.js';
import { sweptBy } from '../control/presets/sweep.js';
import { formatValue } from '../dsp/parameters/scale.js';
import { addClientOptions, callDaemon, fetchStatus, type ClientFlags } from './client.js';
import { columns, show } from './terminal.js';

const HELP = `
Words:
  (none)              show what the pedal moves
  heel, toe           take the knobs as that end; those that differ between the two are the sweep
  NAME=HEEL..TOE ...  set the whole sweep
  none                no sweep: the pedal moves the whole cutoff

Examples:
  sallen sweep cutoff=350..2.2k q=8..3
  sallen preset save "My wah"`;

function parseEnds(word: string): [name: string, ends: string[]] {
  const [name, ends] = word.includes('=') ? splitAssignment(word) : [word, ''];
  if (ends.split('..').length === 2) return [name, ends.split('..')];
  throw new UsageError(
    `Write heel, toe, none or NAME=HEEL..TOE, such as cutoff=350..2.2k, not ${JSON.stringify(word)}.`,
  );
}

function ask(words: string[], flags: ClientFlags): Promise<SweepStatus> {
  const word = words.join(' ').toLowerCase();
  if (word === '') return fetchStatus(flags);
  if (word === 'heel' || word === 'toe') return callDaemon(flags, `sweep/${word}`, {});
  return callDaemon(flags, 'sweep', {
    sweep: word === 'none' ? {} : Object.fromEntries(words.map(parseEnds)),
  });
}

function describe({ sweep, sweepMark }: SweepStatus): string[] {
  const other = sweepMark === 'heel' ? 'toe' : 'heel';
  if (sweepMark)
    return [`The ${sweepMark} is set. Set the knobs for the ${other}, then run: sallen sweep ${other}`];
  const rows = sweptBy(sweep).map(([each, ends]) => [
    each.name,
    ...ends.map((end) => formatValue(each, end)),
  ]);
  return rows.length > 0
    ? columns([['', 'Heel', 'Toe'], ...rows])
    : ['There is no sweep, so the pedal moves the whole cutoff.'];
}

export function register(program: Command): void {
  addClientOptions(program.command('sweep'))
    .summary('show or set what the expression pedal moves')
    .description('Show or set what the expression pedal moves. Saving a preset keeps it.')
    .argument('[words...]')
    .addHelpText('after', HELP)
    .action(async (words: string[], flags: ClientFlags) => {
      const { sweep, sweepMark } = await ask(words, flags);
      show(flags, { sweep, sweepMark }, describe({ sweep, sweepMark }));
    });
}
