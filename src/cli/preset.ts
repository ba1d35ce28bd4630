import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import type { PresetSummary } from '../control/pedal/status.js';
import { addClientOptions, callDaemon, fetchStatus, type ClientFlags } from './client.js';
import { columns, show } from './terminal.js';

/** Each is a route under /api/presets. */
const ACTIONS = new Map([
  ['recall', { done: 'Recalled', named: true }],
  ['next', { done: 'Recalled', named: false }],
  ['previous', { done: 'Recalled', named: false }],
  ['save', { done: 'Saved', named: true }],
  ['delete', { done: 'Deleted', named: true }],
]);
const SYNONYMS = new Map([
  ['prev', 'previous'],
  ['load', 'recall'],
  ['remove', 'delete'],
]);

const HELP = `
Actions:
  list            every preset; * marks the current one (the default)
  recall NAME     by name or number; the word "recall" may be left out
  next, previous  step through the list, and wrap round at its ends
  save NAME       the live sound, over any preset of that name
  delete NAME     a saved preset; a built-in or configured one that it hid comes back

Examples:
  sallen preset auto-wah
  sallen preset 3
  sallen preset save "Verse 2"`;

async function list(flags: ClientFlags): Promise<void> {
  const { presets, preset: current } = await fetchStatus(flags);
  const rows = presets.map(({ number, name, source, description = '' }) => [
    `${number === current?.number ? '*' : ' '} ${String(number).padStart(2)}`,
    name,
    source,
    description,
  ]);
  show(flags, presets, columns(rows));
}

async function act([first = 'list', ...rest]: string[], flags: ClientFlags): Promise<void> {
  const word = SYNONYMS.get(first.toLowerCase()) ?? first.toLowerCase();
  if (word === 'list' && rest.length === 0) return list(flags);
  const action = ACTIONS.get(word);
  if (!action) return act(['recall', first, ...rest], flags);
  if (action.named !== rest.length > 0) {
    throw new UsageError(`Write: sallen preset ${word}${action.named ? ' NAME' : ', with no name'}`);
  }
  const fields = action.named ? { name: rest.join(' ') } : {};
  const preset = await callDaemon<PresetSummary>(flags, `presets/${word}`, fields);
  show(flags, preset, [`${action.done} preset ${preset.number}: ${preset.name}`]);
}

export function register(program: Command): void {
  addClientOptions(program.command('preset'))
    .summary('list, recall, save and delete presets')
    .description("List, recall, save and delete the running daemon's presets.")
    .usage('[options] [action] [name]')
    .argument('[words...]')
    .addHelpText('after', HELP)
    .action(act);
}
