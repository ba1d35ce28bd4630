/** The state folder: one current file and the one before it. At every instant one of them is whole. */

import { existsSync, renameSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Log } from '../../base/log.js';
import { explainFileError } from '../../base/file-errors.js';
import { replaceFile, syncFolderOf } from '../../base/replace-file.js';
import type { Unsaved } from '../../control/pedal/status.js';
import { readState, statePaths, type Stored } from './format.js';
import { STATE_VERSION } from './migrations.js';

export interface Recovery {
  stored?: Stored;
  /** Whether `stored` is in the current file already. */
  intact: boolean;
  /** Why nothing may be saved, if that would destroy something. */
  barred?: Unsaved;
}

function setAside(path: string, cause: string, log: Log): void {
  const aside = `${path}.damaged-${new Date().toISOString().replace(/[-:.]/g, '')}`;
  try {
    renameSync(path, aside);
    log.warn(`${path} is damaged: ${cause}. It is set aside as ${aside}.`);
  } catch (error) {
    log.warn(`${path} is damaged: ${cause}. ${explainFileError('move', 'it', error)}`);
  }
}

/** Finds the last good state, and sets damaged files aside. */
export function recover(dir: string, log: Log): Recovery {
  const paths = statePaths(dir);
  const readings = [paths.current, paths.previous].map(readState);
  const newer = readings.find((reading) => reading.kind === 'newer');
  // Such a file may well be whole, as after a run under sudo.
  const forbidden = readings.find((reading) => reading.kind === 'forbidden');
  const left = 'It is left as it is, and nothing will be saved.';
  const barred: Unsaved | undefined = newer
    ? {
        cause: 'newer',
        message: `${newer.path} is from a newer sallen (version ${newer.version}; this one writes ${STATE_VERSION}). ${left} Update sallen, or use another --state-dir.`,
      }
    : forbidden && {
        cause: 'denied',
        message: `${explainFileError('read', forbidden.path, forbidden.error)} ${left}`,
      };
  if (barred) log.warn(barred.message);
  for (const reading of readings) if (reading.kind === 'damaged') setAside(reading.path, reading.cause, log);
  const good = readings.find((reading) => reading.kind === 'good');
  const intact = good === readings[0];
  if (intact) log.info(`Restored the knobs, presets and mappings from ${paths.current}.`);
  else if (good) log.warn(`Loaded the previous good state from ${good.path}.`);
  else if (readings.some(({ kind }) => kind !== 'missing'))
    log.warn('No earlier state is usable. Starting from the configuration.');
  return { stored: good, intact, barred };
}

/** Keeps a file of an older version as it was, for going back to the release that wrote it. */
export async function keepOriginal(dir: string, { version, text }: Stored): Promise<void> {
  const copy = join(dir, `state.version-${version}.json`);
  if (version < STATE_VERSION && !existsSync(copy)) await replaceFile(copy, text);
}

export async function makeFolder(dir: string): Promise<void> {
  const made = await mkdir(dir, { recursive: true });
  if (made) await syncFolderOf(made);
}

/** On failure the files that were there stay as they were. */
export function writeState(dir: string, text: string): Promise<void> {
  const { current, previous } = statePaths(dir);
  return replaceFile(current, text, { previous });
}
