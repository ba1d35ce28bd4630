/** The state folder: one current file and the one before it. At every instant one of them is whole. */

import { existsSync, renameSync } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { explainFileError } from '../../base/file-errors.js';
import { readState, statePaths, type Stored } from './format.js';
import { STATE_VERSION } from './migrations.js';

export interface Recovery {
  stored?: Stored;
  /** Whether `stored` is in the current file already. */
  intact: boolean;
  /** False if saving would destroy something. */
  writable: boolean;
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
  if (newer) {
    log.warn(
      `${newer.path} is from a newer sallen (version ${newer.version}; this one writes ${STATE_VERSION}). It is left as it is, and nothing will be saved. Update sallen, or use another --state-dir.`,
    );
  }
  // Such a file may well be whole, as after a run under sudo.
  const forbidden = readings.find((reading) => reading.kind === 'forbidden');
  if (forbidden) {
    log.warn(
      `${explainFileError('read', forbidden.path, forbidden.error)} It is left as it is, and nothing will be saved.`,
    );
  }
  for (const reading of readings) if (reading.kind === 'damaged') setAside(reading.path, reading.cause, log);
  const good = readings.find((reading) => reading.kind === 'good');
  const intact = good === readings[0];
  if (intact) log.info(`Restored the knobs, presets and mappings from ${paths.current}.`);
  else if (good) log.warn(`Loaded the previous good state from ${good.path}.`);
  else if (readings.some(({ kind }) => kind !== 'missing'))
    log.warn('No earlier state is usable. Starting from the configuration.');
  return { stored: good, intact, writable: !newer && !forbidden };
}

async function writeSynced(path: string, text?: string, mode?: number): Promise<void> {
  const file = await open(path, text === undefined ? 'r' : 'w', mode);
  try {
    if (text !== undefined) await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** At every instant the file at `path` is the old one or the new one, whole. */
export async function replaceFile(path: string, text: string, mode?: number): Promise<void> {
  const draft = `${path}.draft`;
  try {
    await writeSynced(draft, text, mode);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
  // Not every file system that a backup goes to can sync a folder.
  await writeSynced(dirname(path)).catch(() => undefined);
}

/** Returns the path of a whole file with this text, for the caller to rename. */
async function writeDraft(dir: string, text: string): Promise<string> {
  const { draft } = statePaths(dir);
  await mkdir(dir, { recursive: true });
  try {
    await writeSynced(draft, text);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
  return draft;
}

/** Keeps a file of an older version as it was, for going back to the release that wrote it. */
export async function keepOriginal(dir: string, { version, text }: Stored): Promise<void> {
  const copy = join(dir, `state.version-${version}.json`);
  if (version < STATE_VERSION && !existsSync(copy)) await rename(await writeDraft(dir, text), copy);
}

/** On failure the files that were there stay as they were. */
export async function writeState(dir: string, text: string): Promise<void> {
  const { current, previous } = statePaths(dir);
  const draft = await writeDraft(dir, text);
  await rename(current, previous).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
  });
  await rename(draft, current);
  // A rename outlives a power cut only once its folder is synced.
  await writeSynced(dir);
}
