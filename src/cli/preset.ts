import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import type { PresetSummary } from '../control/pedal/status.js';
import { type PresetFile, readPresetFile } from '../control/presets/file.js';
import { type Preset, referenceTo, sameName } from '../control/presets/preset.js';
import { formatValue } from '../dsp/parameters/scale.js';
import { PARAMETER } from '../dsp/parameters/table.js';
import { addClientOptions, callDaemon, fetchStatus, type ClientFlags } from './client.js';
import { readToSend, writeReceived } from './files.js';
import { describePreset, writeLv2Preset } from './preset-values.js';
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

interface PresetFlags extends ClientFlags {
  swap?: boolean;
  tempo?: boolean;
  sweep?: boolean;
  knobs?: string;
  lv2?: boolean;
}

/** These take each name as one word. */
const EDITS = new Map([
  ['copy', { usage: 'NAME NEW', done: 'Copied to', field: 'to' }],
  ['rename', { usage: 'NAME NEW', done: 'Renamed', field: 'to' }],
  ['renumber', { usage: 'NAME NUMBER', done: 'Moved to', field: 'number' }],
  ['export', { usage: 'NAME FILE' }],
  ['import', { usage: 'FILE', done: 'Imported' }],
]);

const HELP = `
Actions:
  list                  every preset; * marks the current one (the default)
  recall NAME           by name or number; the word "recall" may be left out
  show [NAME]           the values that it holds
  next, previous        step through the set list in use, or else all presets
  save NAME             the live sound, over any preset of that name
  delete NAME           a saved preset; a built-in or configured one that it hid comes back
  copy NAME NEW
  rename NAME NEW       a saved preset; it keeps its number
  renumber NAME NUMBER  add --swap if another preset has that number
  export NAME FILE      write one preset to a file, to share it
  export NAME DIR --lv2 write it for the LV2 plug-in, into a folder such as ~/.lv2
  import FILE           add the preset in such a file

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

async function fetchPreset(name: string, flags: ClientFlags): Promise<[PresetFile, Preset]> {
  const file = await callDaemon<PresetFile>(flags, 'presets/export', { name });
  return [file, readPresetFile(Buffer.from(JSON.stringify(file)))];
}

async function showValues(words: string[], flags: ClientFlags): Promise<void> {
  const current = words.length === 0 ? (await fetchStatus(flags)).preset : undefined;
  if (words.length === 0 && !current)
    throw new UsageError('No preset is recalled. Write: sallen preset show NAME');
  const [file, preset] = await fetchPreset(current ? referenceTo(current.name) : words.join(' '), flags);
  show(flags, file, describePreset(preset));
}

async function edit(word: string, words: string[], flags: PresetFlags): Promise<void> {
  const { usage = '', done, field } = EDITS.get(word) ?? {};
  const [name, second] = words;
  if (words.length !== usage.split(' ').length) {
    throw new UsageError(
      `Write: sallen preset ${word} ${usage}. Put quotes around a name that has a space in it.`,
    );
  }
  if (word === 'export' && flags.lv2) {
    const file = await writeLv2Preset((await fetchPreset(name, flags))[1], second);
    return show(flags, { file }, [`Wrote the preset to ${file}`]);
  }
  if (word === 'export') {
    await writeReceived(second, 'sallen-preset', await callDaemon<object>(flags, 'presets/export', { name }));
    if (second !== '-') show(flags, { file: second }, [`Wrote the preset to ${second}`]);
    return;
  }
  const body = field ? { name, [field]: second, swap: flags.swap } : await readToSend(name, 'sallen-preset');
  const preset = await callDaemon<PresetSummary>(flags, `presets/${word}`, body);
  show(flags, preset, [`${done} preset ${preset.number}: ${preset.name}`]);
}

async function save(name: string, flags: PresetFlags): Promise<void> {
  // Only what was asked for is sent, which an older daemon would refuse.
  const [tempo, sweep] = [flags.tempo, flags.sweep ? undefined : false];
  const fields = { name, tempo, sweep, knobs: flags.knobs?.split(/[\s,]+/).filter(Boolean) };
  const saved = await callDaemon<PresetSummary & { overruled?: string[] }>(flags, 'presets/save', fields);
  const kept = saved.tempo === undefined ? '' : `, at ${formatValue(PARAMETER.tempo, saved.tempo)}`;
  const notes = saved.overruled && [
    `It keeps a sweep, with which the expression pedal overrules your setting of ${saved.overruled.join(' and ')}.`,
    'To drop the sweep, save again with --no-sweep.',
  ];
  show(flags, saved, [`Saved preset ${saved.number}: ${saved.name}${kept}`, ...(notes ?? [])]);
}

/** `sallen preset copy cat` recalls a preset called "Copy Cat", if there is one. */
async function isPreset(words: string[], flags: ClientFlags): Promise<boolean> {
  return (await fetchStatus(flags)).presets.some(({ name }) => sameName(name, words.join(' ')));
}

async function act([first = 'list', ...rest]: string[], flags: PresetFlags): Promise<void> {
  const word = SYNONYMS.get(first.toLowerCase()) ?? first.toLowerCase();
  if (word === 'list' && rest.length === 0) return list(flags);
  if (word === 'show' && !(await isPreset([first, ...rest], flags))) return showValues(rest, flags);
  if (EDITS.has(word) && !(await isPreset([first, ...rest], flags))) return edit(word, rest, flags);
  const action = ACTIONS.get(word);
  if (!action) return act(['recall', first, ...rest], flags);
  if (action.named !== rest.length > 0) {
    throw new UsageError(`Write: sallen preset ${word}${action.named ? ' NAME' : ', with no name'}`);
  }
  if (word === 'save') return save(rest.join(' '), flags);
  const fields = action.named ? { name: rest.join(' ') } : {};
  const preset = await callDaemon<PresetSummary>(flags, `presets/${word}`, fields);
  show(flags, preset, [`${action.done} preset ${preset.number}: ${preset.name}`]);
}

export function register(program: Command): void {
  addClientOptions(program.command('preset'))
    .summary('list, recall, save, arrange and share presets')
    .description("List, recall, save, arrange and share the running daemon's presets.")
    .usage('[options] [action] [name]')
    .argument('[words...]')
    .option('--swap', 'with renumber: the preset that has the number takes the old one')
    .option('--knobs <names>', 'with save: up to four main knobs for the panel, such as cutoff,q,drive')
    .option('--tempo', 'with save: keep the tempo, so that a recall sets it')
    .option('--no-tempo', 'with save: no longer keep it')
    .option('--no-sweep', "with save: drop the expression pedal's sweep")
    .option('--lv2', 'with export: write a preset for the LV2 plug-in')
    .addHelpText('after', HELP)
    .action(act);
}
