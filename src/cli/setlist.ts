import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import type { Status } from '../control/pedal/status.js';
import { addClientOptions, callDaemon, fetchStatus, type ClientFlags } from './client.js';
import { columns, show } from './terminal.js';

type Answer = Pick<Status, 'setlist' | 'setlists' | 'next'>;

interface SetListVerb {
  usage: string;
  words: [fewest: number, most: number];
  ask(words: string[], flags: ClientFlags): Promise<Answer>;
}

function post(route: string, fields: (words: string[]) => object): SetListVerb['ask'] {
  return (words, flags) => callDaemon(flags, `setlists/${route}`, fields(words));
}

const ACTIONS = new Map<string, SetListVerb>([
  ['list', { usage: '', words: [0, 0], ask: (_, flags) => fetchStatus(flags) }],
  [
    'save',
    {
      usage: 'NAME PRESET...',
      words: [2, Infinity],
      ask: post('save', ([name, ...songs]) => ({ name, songs })),
    },
  ],
  ['use', { usage: 'NAME [SONG]', words: [1, 2], ask: post('use', ([name, song]) => ({ name, song })) }],
  ['off', { usage: '', words: [0, 0], ask: post('use', () => ({ name: null })) }],
  ['rename', { usage: 'NAME NEW', words: [2, 2], ask: post('rename', ([name, to]) => ({ name, to })) }],
  ['delete', { usage: 'NAME', words: [1, 1], ask: post('delete', ([name]) => ({ name })) }],
]);

const HELP = `
Actions:
  list                 every set list; * marks the one in use, and its song (the default)
  save NAME PRESET...  make or replace a set list, from presets by name or number
  use NAME [SONG]      next and previous follow it; with SONG, counted from 1, that one is recalled
  off                  next and previous go through all presets again
  rename NAME NEW
  delete NAME          its presets stay

Examples:
  sallen setlist save Friday Intro "Verse 2" 12 growl
  sallen setlist use Friday`;

function describe({ setlist, setlists, next }: Answer): string[] {
  if (setlists.length === 0)
    return ['There is no set list. Make one with: sallen setlist save NAME PRESET...'];
  const lists = setlists.flatMap(({ name, songs }) => {
    const inUse = name === setlist?.name;
    const rows = songs.map((song, index) => [
      `  ${inUse && setlist.playing === index + 1 ? '*' : ' '} ${String(index + 1).padStart(2)}`,
      song.name,
      song.number === null ? 'missing, so it is skipped' : `preset ${song.number}`,
    ]);
    return [`${inUse ? '*' : ' '} ${name}`, ...columns(rows)];
  });
  return [...lists, ...(setlist && next ? [`Next: ${next.name}`] : [])];
}

async function act([first = 'list', ...words]: string[], flags: ClientFlags): Promise<void> {
  const action = ACTIONS.get(first.toLowerCase());
  if (!action)
    throw new UsageError(
      `setlist has no action ${JSON.stringify(first)}. ${suggest(first, [...ACTIONS.keys()])}`,
    );
  if (words.length < action.words[0] || words.length > action.words[1]) {
    throw new UsageError(
      `Write: ${`sallen setlist ${first} ${action.usage}`.trim()}. Put quotes around a name that has a space in it.`,
    );
  }
  const { setlist, setlists, next } = await action.ask(words, flags);
  show(flags, { setlist, setlists, next }, describe({ setlist, setlists, next }));
}

export function register(program: Command): void {
  addClientOptions(program.command('setlist'))
    .summary('list, save and use set lists')
    .description('List, save and use set lists. Next and previous follow the one in use.')
    .usage('[options] [action] [words...]')
    .argument('[words...]')
    .addHelpText('after', HELP)
    .action(act);
}
