import { existsSync } from 'node:fs';
import { UsageError } from '../../base/errors.js';
import type { Pedal } from '../../control/pedal/index.js';
import { keyOf } from '../../control/presets/preset.js';
import { NO_SWEEP, sameSweep } from '../../control/presets/sweep.js';
import { PARAMETER, type ParameterValues } from '../../dsp/parameters/table.js';
import { explainFileError } from '../../base/file-errors.js';
import { makeFolder, recover } from './files.js';
import { formatState, lastingSteps, NO_EXTRAS, type Stored } from './format.js';
import { knobsPath } from './knobs.js';
import { lockState } from './lock.js';
import type { Document } from './migrations.js';
import { Saver } from './saver.js';
import type { Section } from './section.js';
import { StateWriter } from './writer.js';

export type { Section } from './section.js';

export interface KeptState {
  readonly dir: string;
  readonly sections: readonly Section[];
  close(): Promise<void>;
}

/** Returns the keys at the top of the file that no section could take. */
function restore({ state, extras, skipped }: Stored, pedal: Pedal, sections: readonly Section[]): Document {
  const { store, presets, mapper, log } = pedal;
  const skip = (what: string): void => log.warn(`Skipped ${what} in the saved state. It stays in the file.`);
  skipped.forEach(skip);
  // Sections come first, since one of them says which of the configuration's presets count.
  const untaken = Object.entries(extras.others).filter(([key, value]) => {
    try {
      const section = sections.find((each) => each.key === key);
      if (!section) throw new UsageError('There is no such setting');
      section.restore(value);
      return false;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      skip(`"${key}" (${error.message})`);
      return true;
    }
  });
  const { presets: saved, numbers, setlists: setLists, preset, setlist: place, history: steps } = state;
  presets.restore({ saved, numbers, setLists, preset, place, steps });
  presets.sound.resume(state.sweep ?? presets.current?.sweep ?? NO_SWEEP);
  mapper.restore(state.mappings);
  store.set(state.parameters, 'state');
  return Object.fromEntries(untaken);
}

/**
 * Restores the knobs, presets, set lists, learned mappings and sections from `dir`, and saves them there as they change.
 * Call it once the configuration is applied. It fails only if another daemon holds `dir`.
 */
export async function keepState(
  dir: string,
  pedal: Pedal,
  sections: readonly Section[] = [],
): Promise<KeptState> {
  const { store, presets, mapper, disk, log } = pedal;
  await makeFolder(dir).catch((error: unknown) =>
    log.warn(explainFileError('keep the state in', dir, error)),
  );
  const unlock = await lockState(dir, log);
  const { stored, intact, barred } = recover(dir, log);
  const untaken = stored && restore(stored, pedal, sections);
  let [shelf, learned] = [presets.shelf, mapper.learned()];
  const watched = [
    presets.onChange(() => shelf !== (shelf = presets.shelf) && disk.changed()),
    mapper.onChange(() => learned !== (learned = mapper.learned()) && disk.changed()),
    ...sections.map((each) => each.onChange(() => disk.changed())),
  ];
  disk.unsaved = barred ?? null;
  if (barred) return { dir, sections, close: () => Promise.resolve(unlock()) };

  // Only knobs that have been moved are kept, so that the others go on following the configuration.
  const moved: Partial<ParameterValues> = { ...stored?.state.parameters };
  const snapshot = (): string => {
    const others = { ...untaken };
    for (const section of sections) others[section.key] = section.snapshot() ?? others[section.key];
    const { sweep } = presets.sound;
    return formatState(
      {
        parameters: moved,
        preset: presets.current?.name,
        sweep: sameSweep(sweep, presets.current?.sweep ?? NO_SWEEP) ? undefined : sweep,
        setlist: presets.place,
        presets: presets.saved(),
        setlists: presets.shelf.setLists,
        numbers: presets.numbers(),
        mappings: mapper.learned(),
        history: lastingSteps(presets.history.steps),
      },
      { ...(stored?.extras ?? NO_EXTRAS), others },
    );
  };
  const writer = new StateWriter(dir, stored);
  const write = (text: string): Promise<void> => writer.write(text);
  // A user's preset must have its number on the disk before the next edit of the configuration.
  const renumbered = presets
    .list()
    .some(
      ({ name, number, source }) => source !== 'factory' && stored?.state.numbers[keyOf(name)] !== number,
    );
  const outdated = sections.some((each) => each.isOutdated);
  const stale = renumbered || outdated || (stored !== undefined && !intact) || existsSync(knobsPath(dir));
  const saver = new Saver({ dir, disk, log, snapshot, write }, stale ? undefined : snapshot());
  disk.flush = () => saver.flush();
  if (stale) saver.changed();

  const subscriptions = [
    store.onChange((name, value, origin) => {
      if (PARAMETER[name].transient) return;
      moved[name] = value;
      // MIDI clock wobbles for as long as it runs. Its tempo is saved along with the next change.
      if (origin !== 'clock') saver.changed();
    }),
    presets.onChange(() => saver.changed()),
    ...watched,
  ];
  return {
    dir,
    sections,
    async close() {
      for (const unsubscribe of subscriptions) unsubscribe();
      await saver.close();
      await writer.close();
      unlock();
    },
  };
}
