import { readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import type { ParameterValues } from '../../dsp/parameters/table.js';
import type { AudioSettings } from '../audio/settings.js';
import { explainFileError } from '../../base/file-errors.js';
import { parseConfig } from './parse.js';
import { absolute, findConfig } from './places.js';
import type { configSchema } from './schema.js';

const MAX_BYTES = 1 << 20;

type File = z.output<typeof configSchema>;

type FileTables = Pick<File, 'parameters' | 'midi' | 'keys' | 'led' | 'osc' | 'http' | 'network' | 'log'>;

export interface Config extends FileTables {
  /** Undefined when there is no file, and everything is at its default. */
  path: string | undefined;
  audio: AudioSettings;
  presets: File['preset'];
  mappings: File['map'];
  stateDir?: string;
  /** The keys that the file spells out, such as "midi.channel", even at their defaults. */
  written: string[];
}

/** The configuration with the flags applied. At start: `parameters`, saved state, `preset`, then `set`. */
export interface DaemonOptions extends Config {
  /** What `audio` was merged from. The panel's choice ranks between the two. */
  audioLayers: { flags: AudioSettings; file: AudioSettings };
  stateDir: string;
  preset?: string;
  set: Partial<ParameterValues>;
}

function readBytes(path: string): Uint8Array {
  try {
    if (statSync(path).size <= MAX_BYTES) return readFileSync(path);
  } catch (error) {
    throw new UsageError(explainFileError('read the configuration', path, error));
  }
  throw new UsageError(`${path} is over 1 MB, too large for a configuration. Check the path.`);
}

/** Without a path it looks in the usual places. Throws a UsageError that names every problem and its line. */
export function loadConfig(given = findConfig()): Config {
  const path = given === undefined ? undefined : absolute(given);
  const file = parseConfig(given ?? '', path === undefined ? new Uint8Array() : readBytes(path));
  const { audio, parameters, midi, keys, led, osc, http, network, log } = file;
  const stateDir = path && file.state.dir && absolute(file.state.dir, dirname(path));
  return {
    path,
    audio,
    parameters,
    presets: file.preset,
    mappings: file.map,
    midi,
    keys,
    led,
    osc,
    http,
    network,
    log,
    stateDir,
    written: file.written,
  };
}
