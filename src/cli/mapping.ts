import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import type { ListedMapping } from '../control/mapping/mapping.js';
import { splitAssignment } from '../control/pedal/values.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { show } from './terminal.js';

const PAIRS = ['range', 'travel'];

const HELP = `
A KEY is one of a [[map]] entry: from, to, hold, device, socket, channel, argument,
travel, range, mode, steps or takeover. KEY= with no value removes it.

Examples:
  sallen mapping                                  list them, each with its id
  sallen mapping add "from=cc 4" to=cutoff range=350,2.2k
  sallen mapping add --beside 3f2a9c to=q         a second target for that control
  sallen mapping edit 3f2a9c mode=toggle hold=tuner
  sallen mapping edit 3f2a9c --reverse
  sallen mapping delete 3f2a9c`;

function readKeys(assignments: readonly string[]): Record<string, unknown> {
  const entries = assignments.map((assignment): [string, unknown] => {
    if (!assignment.includes('='))
      throw new UsageError(
        `Write KEY=VALUE, such as "from=cc 4" with its quotes, not ${JSON.stringify(assignment)}.`,
      );
    const [key, value] = splitAssignment(assignment);
    if (value === '') return [key, null];
    if (!PAIRS.includes(key)) return [key, value];
    const ends = value.split(',');
    if (ends.length !== 2)
      throw new UsageError(`Write the two ends with a comma between, such as ${key}=20,100.`);
    return [key, ends];
  });
  return Object.fromEntries(entries);
}

function line({ id, source, description, hidden, missing }: ListedMapping): string {
  return `${id}  ${source.padEnd(7)}  ${description}${hidden ? ' (hidden)' : ''}${missing ? ' (no such preset)' : ''}`;
}

async function change(flags: ClientFlags, route: string, fields: object): Promise<void> {
  const mapping = await callDaemon<ListedMapping>(flags, `mappings/${route}`, fields);
  show(flags, mapping, [line(mapping)]);
}

export function register(program: Command): void {
  const mapping = program
    .command('mapping')
    .summary('list, add, edit and delete mappings')
    .description(
      'List and change single mappings. Changes are remembered, and the configuration file stays as it is.',
    )
    .addHelpText('after', HELP);
  const subcommand = (name: string, description: string): Command =>
    addClientOptions(mapping.command(name, { isDefault: name === 'list' }).description(description));

  subcommand('list', 'list every mapping, those that take precedence first').action(
    async (flags: ClientFlags) => {
      const { mappings } = await callDaemon<{ mappings: ListedMapping[] }>(flags, 'mappings');
      show(flags, mappings, mappings.length > 0 ? mappings.map(line) : ['There are no mappings.']);
    },
  );

  subcommand('add', 'add a mapping')
    .argument('<key=value...>', 'from and to, and any other keys')
    .option('--beside <id>', 'use the control of that mapping, and keep what it does')
    .addHelpText('after', HELP)
    .action((keys: string[], flags: ClientFlags & { beside?: string }) =>
      change(flags, 'add', { ...readKeys(keys), id: flags.beside }),
    );

  subcommand('edit', 'change a mapping')
    .argument('<id>', 'as listed')
    .argument('[key=value...]', 'the keys to change')
    .option('--reverse', 'swap its direction')
    .addHelpText('after', HELP)
    .action((id: string, keys: string[], flags: ClientFlags & { reverse?: boolean }) => {
      if (keys.length === 0 && !flags.reverse)
        throw new UsageError('Say what to change, such as range=350,2.2k or --reverse.');
      return change(flags, 'edit', { ...readKeys(keys), id, reverse: flags.reverse });
    });

  subcommand('delete', 'delete a learned mapping, or silence a configured or default one')
    .argument('<id>', 'as listed')
    .action(async (id: string, flags: ClientFlags) => {
      const answer = await callDaemon<{ effect: string }>(flags, 'mappings/delete', { id });
      show(flags, answer, [answer.effect]);
    });
}
