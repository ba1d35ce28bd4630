/** Makes backups, and brings the running pedal to the state that one holds. */

import { z } from 'zod';
import { Failure, UsageError } from '../../base/errors.js';
import { type InTurn, takeTurns } from '../../base/in-turn.js';
import { attempt } from '../../control/mapping/fields.js';
import type { Backups, Restored } from '../../control/pedal/backups.js';
import type { Pedal } from '../../control/pedal/index.js';
import { parsePart, portablePreset, readFile } from '../../control/presets/file.js';
import type { Way } from '../../control/presets/history.js';
import { keyOf, type Preset } from '../../control/presets/preset.js';
import { PARAMETERS } from '../../dsp/parameters/table.js';
import { lastingSteps } from '../state/format.js';
import type { KeptState } from '../state/index.js';
import type { PortableSection } from '../state/section.js';
import { looseEnds, mendNames } from './edited.js';
import { backupSchema, makeBackup, type Backup } from './format.js';
import { Pile } from './kept.js';
import { differences, fingerprint, type Overlay } from './overlay.js';

/** The file itself has no limit. But every mapping goes to every panel, with the status. */
const MAX_LAID_MAPPINGS = 2048;
const NOTHING_TO = {
  undo: 'There is no restore to undo, so there is nothing to go back to.',
  redo: 'No restore has been undone, so there is nothing to redo.',
};

type Apply = ReturnType<PortableSection['prepare']>;

/**
 * A configured preset of the backup stays one where this pedal's file has the very same. It is laid over a
 * different one of its name, and otherwise saved. One in the file is also unwanted if the backup lacks its name, or
 * has it at another number.
 */
function sortPresets(
  { presets, configuration, numbers }: Backup,
  file: readonly Preset[],
): Record<'saved' | 'laid' | 'unwanted', Preset[]> {
  const [savedKeys, configuredKeys] = [presets, configuration.presets].map(
    (list) => new Set(list.map(({ name }) => keyOf(name))),
  );
  const fits = ({ name, number }: Preset): boolean => {
    const key = keyOf(name);
    return (savedKeys.has(key) || configuredKeys.has(key)) && (number ?? numbers[key]) === numbers[key];
  };
  const present = new Set(file.filter(fits).map((preset) => fingerprint(portablePreset(preset))));
  const missing = configuration.presets.filter(
    (preset) => !savedKeys.has(keyOf(preset.name)) && !present.has(fingerprint(preset)),
  );
  const [inFile, missingKeys] = [file, missing].map((list) => new Set(list.map(({ name }) => keyOf(name))));
  return {
    saved: [...presets, ...missing.filter(({ name }) => !inFile.has(keyOf(name)))],
    laid: missing.filter(({ name }) => inFile.has(keyOf(name))),
    unwanted: file.filter((preset) => !fits(preset) || missingKeys.has(keyOf(preset.name))),
  };
}

function prepareSections(
  { sections: values }: Backup,
  sections: readonly PortableSection[],
  isOwn: boolean,
): Apply[] {
  const prepare = (key: string): Apply => {
    const section = sections.find((each) => each.key === key);
    if (!section) throw new UsageError('This sallen has no such setting.');
    return section.prepare(values[key], isOwn);
  };
  return [...new Set([...Object.keys(values), ...sections.map(({ key }) => key)])].map((key) => {
    const prepared = z.unknown().transform((_, context) => attempt(context, () => prepare(key)));
    return parsePart('sallen-backup', prepared, null, ['sections', key]);
  });
}

/** In one turn of the event loop, so that no control and no save of the state sees a part of it. */
function bringTo(backup: Backup, { store, presets, mapper }: Pedal, overlay: Overlay): void {
  const { configuration, numbers, setlists: setLists, preset, setlist: place } = backup;
  const { saved, laid, unwanted } = sortPresets(backup, overlay.file.presets);
  // Or a numbered preset of the file would displace one that is about to go, and the log would tell of it.
  presets.restore({ saved: [], numbers: {} });
  overlay.lay(differences(overlay.file, { ...configuration, presets: laid }, unwanted));
  mapper.restore(backup.mappings);
  // A parameter that came after the backup was made starts where it leaves the sound as it was.
  const lasting = PARAMETERS.filter(({ transient, name }) => !transient && name !== 'pedal');
  presets.sound.play(
    Object.fromEntries(lasting.map(({ name, initial }) => [name, backup.parameters[name] ?? initial])),
    backup.sweep,
  );
  if (!store.expression.isHeard) store.set({ pedal: backup.parameters.pedal }, 'state');
  presets.restore({ saved, numbers, setLists, preset, place, steps: backup.history });
}

export function createBackups(pedal: Pedal, state: KeptState, overlay: Overlay): Backups {
  const sections = state.sections.filter((section): section is PortableSection => !section.local);
  const make = (): object => makeBackup(pedal, overlay.config, sections);
  const overruled = overlay.describe();
  if (overruled) pedal.log.info(`${overruled} \`sallen restore --forget\` lets all of it count.`);

  const { disk, presets } = pedal;
  const piles = { undo: new Pile(state.dir, 'restore'), redo: new Pile(state.dir, 'undo') };
  const keep = (way: Way): Promise<string> =>
    piles[way].add(
      () => `${JSON.stringify({ ...make(), history: lastingSteps(presets.history.steps) }, null, 2)}\n`,
      () => disk.revision,
    );

  /** `back` is the way that will take it back. A file that `isOwn` comes from one of the piles. */
  const restore = async (file: Uint8Array, back: Way, isOwn: boolean): Promise<Restored> => {
    const backup = readFile('sallen-backup', file, backupSchema);
    const { mappings } = backup.configuration;
    if (!isOwn && mappings.length > MAX_LAID_MAPPINGS + overlay.config.mappings.length) {
      throw new UsageError(
        `The backup has over ${MAX_LAID_MAPPINGS} more configured mappings than this pedal. Copy its configuration file here first.`,
      );
    }
    const mended = mendNames(backup);
    const appliers = prepareSections(backup, sections, isOwn);
    const kept = await keep(back);
    bringTo(backup, pedal, overlay);
    const notes = (await Promise.all(appliers.map(async (apply) => apply()))).flat();
    pedal.log.info(`Restored a backup. What it replaced is in ${kept}.`);
    return {
      presets: presets.list().filter(({ source }) => source !== 'factory').length,
      setlists: backup.setlists.length,
      mappings: backup.mappings.length + mappings.length,
      kept,
      notes: [mended, looseEnds(pedal), notes, overlay.describe() ?? []].flat(),
      overrules: overlay.describe() !== undefined,
    };
  };

  const go = async (way: Way): Promise<Restored> => {
    const latest = await piles[way].latest();
    if (!latest) throw new Failure(NOTHING_TO[way]);
    const restored = await disk.confirm(() => restore(latest.file, way === 'undo' ? 'redo' : 'undo', true));
    await piles[way].remove(latest.path);
    return restored;
  };

  const followFile = async (): Promise<void> => {
    if (overlay.snapshot()) await keep('undo');
    overlay.lay();
  };

  const queue = takeTurns();
  const inTurn: InTurn = (job) => queue(() => disk.confirm(job));
  return {
    make,
    restore: (file) => inTurn(() => restore(file, 'undo', false)),
    go: (way) => inTurn(() => go(way)),
    followFile: () => inTurn(followFile),
  };
}
