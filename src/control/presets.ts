import { INITIAL_VALUES, PARAMETERS, type ParameterValues } from '../dsp/parameters.js';
import { UsageError } from './errors.js';
import { FACTORY_PRESETS } from './factory-presets.js';
import { Listeners } from './listeners.js';
import type { ParameterStore } from './store.js';
import { suggest } from './suggest.js';

export interface Preset {
  name: string;
  description?: string;
  values: Partial<ParameterValues>;
}

export interface ListedPreset extends Preset {
  /** Counts from 1. Program change 0 recalls number 1. */
  number: number;
  source: 'factory' | 'config' | 'saved';
}

const MAX_NAME_LENGTH = 40;
const MAX_SAVED = 128;
const SOUND = PARAMETERS.filter(({ outsidePresets }) => !outsidePresets);

/** "Auto Wah" and "auto-wah" are one name. */
function keyOf(name: string): string {
  return name
    .trim()
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '-');
}

/** Returns the name without surrounding space. Throws a UsageError if it could not be recalled by. */
export function parsePresetName(given: string): string {
  const name = given.trim();
  if (name === '' || name.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(name)) {
    throw new UsageError(`A preset's name must be 1 to ${MAX_NAME_LENGTH} printable characters.`);
  }
  if (/^(\d+|next|previous)$/i.test(name)) {
    throw new UsageError(`"${name}" already selects a preset by its place. Choose another name.`);
  }
  return name;
}

/** Numbers count from 1 and may be text. Throws a UsageError with a suggestion. */
export function findPreset<T extends Preset>(presets: readonly T[], nameOrNumber: string | number): T {
  const key = keyOf(String(nameOrNumber));
  const numbered = typeof nameOrNumber === 'number' || /^\d+$/.test(key);
  const found = numbered
    ? presets[Number(nameOrNumber) - 1]
    : presets.find(({ name }) => keyOf(name) === key);
  if (found) return found;
  const names = presets.map(({ name }) => name);
  const hint = numbered ? `They count from 1 to ${presets.length}.` : suggest(key, names);
  throw new UsageError(`There is no preset ${JSON.stringify(nameOrNumber)}. ${hint}`);
}

function soundOf(values: Readonly<ParameterValues>): Partial<ParameterValues> {
  return Object.fromEntries(SOUND.map(({ name }) => [name, values[name]]));
}

/** Everything that a recall sets: what the preset leaves out returns to its default. */
export function presetValues(preset: Preset): Partial<ParameterValues> {
  return { ...soundOf(INITIAL_VALUES), ...preset.values };
}

/** Factory presets, then configured, then saved. One that reuses a name takes that one's place and number. */
export function listPresets(configured: readonly Preset[], saved: readonly Preset[] = []): ListedPreset[] {
  const byName = new Map<string, Omit<ListedPreset, 'number'>>();
  const layers = [
    ['factory', FACTORY_PRESETS],
    ['config', configured],
    ['saved', saved],
  ] as const;
  for (const [source, presets] of layers) {
    for (const preset of presets) byName.set(keyOf(preset.name), { ...preset, source });
  }
  return [...byName.values()].map((preset, index) => ({ ...preset, number: index + 1 }));
}

export class Presets {
  private configured: readonly Preset[] = [];
  private stored: readonly Preset[] = [];
  private listed = listPresets([]);
  private active: ListedPreset | undefined;
  private readonly listeners = new Listeners();

  constructor(private readonly store: ParameterStore) {}

  /** The preset last recalled or saved. */
  get current(): ListedPreset | undefined {
    return this.active;
  }

  /** Whether the sound has moved away from the current preset. */
  get edited(): boolean {
    if (!this.active) return false;
    const values = presetValues(this.active);
    return SOUND.some(({ name }) => values[name] !== this.store.get(name));
  }

  list(): readonly ListedPreset[] {
    return this.listed;
  }

  saved(): readonly Preset[] {
    return this.stored;
  }

  /** Tells of a change to the list or to `current`. Returns the function that ends the subscription. */
  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  /** Replaces the configuration's presets. The sound stays as it is. */
  configure(presets: readonly Preset[]): void {
    this.configured = presets;
    this.relist(this.active?.name);
  }

  /** Takes up what an earlier run saved. The sound stays as it is. */
  restore(saved: readonly Preset[], current?: string | null): void {
    this.stored = saved;
    this.relist(current);
  }

  recall(nameOrNumber: string | number): ListedPreset {
    const preset = findPreset(this.listed, nameOrNumber);
    this.active = preset;
    this.store.recall(presetValues(preset));
    this.listeners.tell();
    return preset;
  }

  /** Recalls the next or the previous preset, and wraps round at the ends. */
  step(direction: 1 | -1): ListedPreset {
    const count = this.listed.length;
    const from = this.active?.number ?? (direction > 0 ? 0 : 1);
    return this.recall(((from - 1 + direction + count) % count) + 1);
  }

  /** Saves the live sound, over any saved preset of that name. */
  save(given: string): ListedPreset {
    const preset = { name: parsePresetName(given), values: soundOf(this.store.values()) };
    const at = this.stored.findIndex(({ name }) => keyOf(name) === keyOf(preset.name));
    if (at < 0 && this.stored.length >= MAX_SAVED) {
      throw new UsageError(`There are ${MAX_SAVED} saved presets already. Remove one, or save over it.`);
    }
    this.restore(at < 0 ? [...this.stored, preset] : this.stored.with(at, preset), preset.name);
    return findPreset(this.listed, preset.name);
  }

  /** Removes a saved preset. A factory or configured one that it hid comes back. */
  remove(nameOrNumber: string | number): ListedPreset {
    const preset = findPreset(this.listed, nameOrNumber);
    if (preset.source !== 'saved') {
      const home = preset.source === 'factory' ? 'is built in' : 'comes from the configuration file';
      throw new UsageError(`Only saved presets can be removed, and "${preset.name}" ${home}.`);
    }
    const others = this.stored.filter(({ name }) => keyOf(name) !== keyOf(preset.name));
    this.restore(others, preset === this.active ? null : this.active?.name);
    return preset;
  }

  private relist(current?: string | null): void {
    this.listed = listPresets(this.configured, this.stored);
    this.active = this.listed.find(({ name }) => current && keyOf(name) === keyOf(current));
    this.listeners.tell();
  }
}
