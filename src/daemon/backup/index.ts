/** Makes backups, and brings the running pedal to the state that one holds. */

import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { attempt } from '../../control/mapping/fields.js';
import type { Backups, Restored } from '../../control/pedal/backups.js';
import type { Pedal } from '../../control/pedal/index.js';
import { parsePart, portablePreset, readFile } from '../../control/presets/file.js';
import { keyOf, type Preset } from '../../control/presets/preset.js';
import { PARAMETERS } from '../../dsp/parameters/table.js';
import type { KeptState } from '../state/index.js';
import type { PortableSection } from '../state/section.js';
import { backupSchema, formatBackup, makeBackup, type Backup } from './format.js';
import { keepReplaced, readLastReplaced } from './kept.js';
import { differences, fingerprint, type Overlay } from './overlay.js';

type Apply = ReturnType<PortableSection['prepare']>;

/**
 * A configured preset of the backup stays one where this pedal's file has the very same. Otherwise it is saved.
 * One in the file is unwanted if the backup lacks its name, or has it at another number.
 */
function sortPresets(
  { presets, configuration, numbers }: Backup,
  file: readonly Preset[],
): Record<'saved' | 'unwanted', Preset[]> {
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
  return { saved: [...presets, ...missing], unwanted: file.filter((preset) => !fits(preset)) };
}

function prepareSections({ sections: values }: Backup, sections: readonly PortableSection[]): Apply[] {
  const prepare = (key: string): Apply => {
    const section = sections.find((each) => each.key === key);
    if (!section) throw new UsageError('This sallen has no such setting.');
    return section.prepare(values[key]);
  };
  return [...new Set([...Object.keys(values), ...sections.map(({ key }) => key)])].map((key) => {
    const prepared = z.unknown().transform((_, context) => attempt(context, () => prepare(key)));
    return parsePart('sallen-backup', prepared, null, ['sections', key]);
  });
}

/** In one turn of the event loop, so that no control and no save of the state sees a part of it. */
function bringTo(backup: Backup, { store, presets, mapper }: Pedal, overlay: Overlay): void {
  const { configuration, numbers, setlists: setLists, preset, setlist: place } = backup;
  const { saved, unwanted } = sortPresets(backup, overlay.file.presets);
  // Or a numbered preset of the file would displace one that is about to go, and the log would tell of it.
  presets.restore({ saved: [], numbers: {} });
  overlay.lay(differences(overlay.file, configuration.mappings, configuration, unwanted));
  mapper.restore(backup.mappings);
  // A parameter that came after the backup was made starts where it leaves the sound as it was.
  const lasting = PARAMETERS.filter(({ transient, name }) => !transient && name !== 'pedal');
  presets.sound.play(
    Object.fromEntries(lasting.map(({ name, initial }) => [name, backup.parameters[name] ?? initial])),
    backup.sweep,
  );
  if (!store.expression.isHeard) store.set({ pedal: backup.parameters.pedal }, 'state');
  presets.restore({ saved, numbers, setLists, preset, place });
}

export function createBackups(pedal: Pedal, state: KeptState, overlay: Overlay): Backups {
  const sections = state.sections.filter((section): section is PortableSection => !section.local);
  const make = (): object => makeBackup(pedal, overlay.config, sections);
  const overruled = overlay.describe();
  if (overruled) pedal.log.info(overruled);

  const restore = async (file: Uint8Array): Promise<Restored> => {
    const backup = readFile('sallen-backup', file, backupSchema);
    const appliers = prepareSections(backup, sections);
    const kept = await keepReplaced(state.dir, () => formatBackup(make()));
    bringTo(backup, pedal, overlay);
    const notes = (await Promise.all(appliers.map(async (apply) => apply()))).flat();
    pedal.log.info(`Restored a backup. What it replaced is in ${kept}.`);
    return {
      presets: pedal.presets.list().filter(({ source }) => source !== 'factory').length,
      setlists: backup.setlists.length,
      mappings: backup.mappings.length + backup.configuration.mappings.length,
      kept,
      notes: [...notes, overlay.describe() ?? []].flat(),
    };
  };

  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = (job: () => Promise<Restored>): Promise<Restored> => {
    const run = (): Promise<Restored> => pedal.disk.confirm(job);
    return (queue = queue.then(run, run));
  };
  return {
    make,
    restore: (file) => inTurn(() => restore(file)),
    goBack: () => inTurn(async () => restore(await readLastReplaced(state.dir))),
    followFile: () => overlay.lay(),
  };
}
