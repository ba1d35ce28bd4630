/** The flags that several commands share. */

import type { Command } from 'commander';
import { parseAssignment, parseSwitch } from '../control/pedal/values.js';
import type { AudioSettings } from '../daemon/audio/settings.js';
import type { DaemonOptions } from '../daemon/config/index.js';
import {
  LOG_LEVELS,
  readFrames,
  readInput,
  readLogLevel,
  readPeriods,
  readPort,
  readRate,
  readText,
  type Reader,
} from '../daemon/config/settings.js';
import type { ParameterValues } from '../dsp/parameters/table.js';

export interface Flags extends AudioSettings {
  config?: string;
  set?: Partial<ParameterValues>;
  preset?: string;
  stateDir?: string;
  oscPort?: number;
  httpPort?: number;
  lan?: boolean;
  logLevel?: DaemonOptions['log']['level'];
}

function addFlags(command: Command, flags: [usage: string, help: string, read: Reader<unknown>][]): Command {
  for (const [usage, help, read] of flags)
    command.option(usage, help, (given) => read(usage.split(' ')[0], given));
  return command;
}

function addConfigOption(command: Command): Command {
  if (command.options.some(({ long }) => long === '--config')) return command;
  const help = 'the configuration (default: ~/.config/sallen/sallen.toml, else /etc/sallen/sallen.toml)';
  return addFlags(command, [['--config <file>', help, readText]]);
}

/** Which devices to open, and how. */
export function addAudioOptions(command: Command): Command {
  return addFlags(addConfigOption(command), [
    ['--device <name>', 'part of a name from `sallen devices`, for input and output', readText],
    ['--input-device <name>', 'another device for the input', readText],
    ['--output-device <name>', 'another device for the output', readText],
    ['--rate <hz>', 'sample rate, such as 48k; JACK keeps its own', readRate],
    ['--frames <n>', 'frames in one period; JACK keeps its own', readFrames],
    ['--periods <n>', "periods in an ALSA card's buffer", readPeriods],
    ['--input <n>', 'send this one input, counted from 1, to both outputs; or stereo', readInput],
  ]);
}

/** The sound to start with, and where presets are found. */
export function addSoundOptions(command: Command): Command {
  addConfigOption(command).option(
    '--set <name=value>',
    'set a parameter, such as cutoff=1.2k; may be repeated',
    (given, earlier?: Flags['set']) => ({ ...earlier, ...parseAssignment(given) }),
  );
  return addFlags(command, [
    ['--preset <name>', 'start from this preset, by name or number', readText],
    ['--state-dir <dir>', 'where the daemon saves its state (default: ~/.local/state/sallen)', readText],
  ]);
}

export function addDaemonOptions(command: Command): Command {
  return addFlags(addSoundOptions(addAudioOptions(command)), [
    ['--osc-port <n>', 'UDP and TCP port for OSC (default: 8000)', readPort],
    ['--http-port <n>', 'port of the panel and of `sallen status` (default: 8080)', readPort],
    ['--log-level <level>', `${LOG_LEVELS.join(', ')} (default: info)`, readLogLevel],
  ]).option('--lan [on|off]', 'let phones and computers on the local network in', (given) =>
    parseSwitch('--lan', given),
  );
}
