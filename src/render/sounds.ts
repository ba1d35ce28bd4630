/** Where `render` finds a sound: in this pedal, in a backup of one, or in a preset's file. */

import { existsSync, readFileSync, statSync } from 'node:fs';
import { UsageError } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';
import { FILE_KINDS, type FileKind, readFile, readPresetFile, tooLarge } from '../control/presets/file.js';
import { listPresets } from '../control/presets/list.js';
import { findPreset, type NumberedPreset, type Preset, seekPreset } from '../control/presets/preset.js';
import { backupSchema } from '../daemon/backup/format.js';
import type { DaemonOptions } from '../daemon/config/index.js';
import { peekState, type State } from '../daemon/state/format.js';
import { knownPresets } from '../daemon/state/peek.js';

export interface Sounds {
  presets: readonly NumberedPreset[];
  /** The knobs as the pedal was left. Throws a UsageError. */
  stage(): Pick<Preset, 'values' | 'sweep'>;
}

function asLeft(
  { parameters, preset, sweep }: Pick<State, 'parameters' | 'preset' | 'sweep'>,
  presets: readonly NumberedPreset[],
): Pick<Preset, 'values' | 'sweep'> {
  const current = preset === undefined ? undefined : seekPreset(presets, preset);
  return { values: { ...parameters, bypass: 0 }, sweep: sweep ?? current?.sweep };
}

export function pedalSounds(options: DaemonOptions): Sounds {
  const presets = knownPresets(options);
  const stage = (): ReturnType<Sounds['stage']> => {
    const state = peekState(options.stateDir);
    if (state)
      return asLeft({ ...state, parameters: { ...options.parameters, ...state.parameters } }, presets);
    throw new UsageError(
      `--stage found no saved state in ${options.stateDir}. Give the pedal's with --state-dir, or a backup of it with --backup.`,
    );
  };
  return { presets, stage };
}

function readWhole(path: string, kind: FileKind): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new UsageError(`${path} is not a file. Give a ${FILE_KINDS[kind].title}.`);
    if (stats.size > FILE_KINDS[kind].maxBytes) throw new UsageError(tooLarge(kind));
    return readFileSync(path);
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(explainFileError('read', path, error));
  }
}

export function backupSounds(path: string): Sounds {
  const backup = readFile('sallen-backup', readWhole(path, 'sallen-backup'), backupSchema);
  const { configuration, presets: saved, numbers } = backup;
  const { presets } = listPresets({ configured: configuration.presets, saved, numbers });
  return { presets, stage: () => asLeft(backup, presets) };
}

/** A preset's name wins over a file's. Throws a UsageError. */
export function choosePreset(presets: readonly NumberedPreset[], given: string): Preset {
  const isFile = /\.json$/i.test(given) || existsSync(given);
  if (seekPreset(presets, given) || !isFile) return findPreset(presets, given);
  return readPresetFile(readWhole(given, 'sallen-preset'));
}
