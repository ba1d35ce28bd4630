import { mkdir } from 'node:fs/promises';
import type { Pedal } from '../../control/pedal.js';
import type { ParameterValues } from '../../dsp/parameters.js';
import { explainFileError } from '../file-errors.js';
import { recover, writeState } from './files.js';
import { formatState } from './format.js';
import { lockState } from './lock.js';
import { Saver } from './saver.js';

/**
 * Restores the knobs, presets and learned mappings from `dir`, and saves them there as they change.
 * Call it once the configuration is applied. It fails only if another daemon holds `dir`.
 */
export async function keepState(dir: string, pedal: Pedal): Promise<{ close(): Promise<void> }> {
  const { store, presets, mapper, log } = pedal;
  await mkdir(dir, { recursive: true }).catch((error: unknown) =>
    log.warn(explainFileError('keep the state in', dir, error)),
  );
  const unlock = await lockState(dir, log);
  const { state, intact, writable } = recover(dir, log);
  if (state) {
    presets.restore(state.presets, state.preset);
    mapper.restore(state.mappings);
    store.set(state.parameters, 'state');
  }
  if (!writable) return { close: () => Promise.resolve(unlock()) };

  // Only knobs that have been moved are kept, so that the others go on following the configuration.
  const moved: Partial<ParameterValues> = { ...state?.parameters };
  const snapshot = (): string =>
    formatState({
      parameters: moved,
      preset: presets.current?.name,
      presets: [...presets.saved()],
      mappings: [...mapper.learned()],
    });
  const stale = state !== undefined && !intact;
  const saver = new Saver(
    { dir, log, snapshot, write: (text) => writeState(dir, text) },
    stale ? undefined : snapshot(),
  );
  if (stale) saver.changed();

  const subscriptions = [
    store.onChange((name, value, origin) => {
      moved[name] = value;
      // MIDI clock wobbles for as long as it runs. Its tempo is saved along with the next change.
      if (origin !== 'clock') saver.changed();
    }),
    presets.onChange(() => saver.changed()),
    mapper.onChange(() => saver.changed()),
  ];
  return {
    async close() {
      for (const unsubscribe of subscriptions) unsubscribe();
      await saver.close();
      unlock();
    },
  };
}
