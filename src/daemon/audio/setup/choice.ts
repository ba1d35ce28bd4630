/** The panel's choice of audio settings, and how it ranks: flags, then this choice, then the file. */

import { UsageError } from '../../../base/errors.js';
import { suggest } from '../../../base/suggest.js';
import type { SettingName, SettingStatus } from '../../../control/pedal/setup-status.js';
import {
  type Reader,
  readFrames,
  readInput,
  readPeriods,
  readRate,
  readText,
} from '../../config/settings.js';
import type { AudioSettings } from '../settings.js';

/** Its key in the saved state. */
export const SECTION = 'audio';
/** Lets sallen decide, even where the file has a value. */
export const AUTO = 'auto';
const LONGEST_NAME = 200;

export type PanelChoice = Partial<Record<SettingName, string | number | undefined>>;

export interface Layers {
  flags: AudioSettings;
  file: AudioSettings;
}

const readName: Reader<string> = (name, given) => {
  const text = readText(name, given);
  if (text.length <= LONGEST_NAME) return text;
  throw new UsageError(`${name} is longer than any device's name. "sallen devices" lists the names.`);
};

const READERS: Record<SettingName, Reader<string | number>> = {
  device: readName,
  inputDevice: readName,
  outputDevice: readName,
  input: readInput,
  frames: readFrames,
  periods: readPeriods,
  rate: readRate,
};

export const SETTING_NAMES = Object.keys(READERS) as SettingName[];
export const DEVICE_SETTINGS: SettingName[] = ['device', 'inputDevice', 'outputDevice'];

/** As a flag and the file spell it. */
export function spell(name: SettingName): string {
  return name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
}

function readValue(name: SettingName, given: unknown): string | number | undefined {
  if (given === null) return undefined;
  if (typeof given !== 'string' && typeof given !== 'number')
    throw new UsageError(`${name} must be text or a number, "${AUTO}", or null to drop the choice.`);
  return String(given).toLowerCase() === AUTO ? AUTO : READERS[name](name, given);
}

/** Throws a UsageError. A field that is null comes back as undefined. */
export function readChoice(fields: unknown): PanelChoice {
  if (typeof fields !== 'object' || fields === null || Array.isArray(fields))
    throw new UsageError('The audio settings must be an object.');
  const entries = Object.entries(fields).map(([key, given]): [SettingName, string | number | undefined] => {
    const name = SETTING_NAMES.find((each) => each === key);
    if (!name)
      throw new UsageError(
        `There is no audio setting ${JSON.stringify(key)}. ${suggest(key, SETTING_NAMES)}`,
      );
    return [name, readValue(name, given)];
  });
  return Object.fromEntries(entries);
}

export function withoutGaps(choice: PanelChoice): PanelChoice {
  return Object.fromEntries(Object.entries(choice).filter(([, value]) => value !== undefined));
}

/** Another device ends what was chosen for the last one's sides and inputs. */
export function amend(choice: PanelChoice, change: PanelChoice): PanelChoice {
  const ofLastDevice = { inputDevice: undefined, outputDevice: undefined, input: undefined };
  return withoutGaps({ ...choice, ...('device' in change && ofLastDevice), ...change });
}

type Decision = Pick<SettingStatus, 'source'> & { value: string | number | undefined };

/** A layer that names `device` also replaces both devices of the layers below it. */
function decide(name: SettingName, { flags, file }: Layers, panel: PanelChoice): Decision {
  const layers = [['flag', flags] as const, ['panel', panel] as const, ['file', file] as const];
  const decides = (layer: PanelChoice): boolean =>
    layer[name] !== undefined || (DEVICE_SETTINGS.includes(name) && layer.device !== undefined);
  const [source, layer] = layers.find(([, each]) => decides(each)) ?? [];
  const value = layer?.[name];
  return { source: source ?? 'automatic', value: source === 'panel' && value === AUTO ? undefined : value };
}

export function settingsOf(layers: Layers, panel: PanelChoice): AudioSettings {
  const values = SETTING_NAMES.map((name) => [name, decide(name, layers, panel).value] as const);
  return withoutGaps(Object.fromEntries(values)) as AudioSettings;
}

export function statusOf(name: SettingName, layers: Layers, panel: PanelChoice): SettingStatus {
  const { source, value } = decide(name, layers, panel);
  const sides = name === 'device' ? DEVICE_SETTINGS.filter((side) => layers.flags[side] !== undefined) : [];
  const flag = source === 'flag' ? (value === undefined ? 'device' : name) : sides.at(0);
  let note = null;
  if (flag)
    note = `sallen was started with --${spell(flag)} ${layers.flags[flag]}, which wins over a choice here.`;
  else if (source === 'file' && value !== undefined)
    note = `The configuration file sets ${spell(name)} to ${value}. A choice here wins over it.`;
  return { value: value ?? null, source, chosen: panel[name] ?? null, note };
}
