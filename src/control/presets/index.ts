import { UsageError } from '../../base/errors.js';
import { FACTORY_PRESETS } from './factory.js';
import { Listeners } from '../../base/listeners.js';
import { listPresets, type PresetList, type PresetNumbers } from './list.js';
import {
  findPreset,
  keyOf,
  parsePresetName,
  presetValues,
  SOUND,
  soundOf,
  type ListedPreset,
  type Preset,
} from './preset.js';
import type { ParameterStore } from '../pedal/store.js';

const MAX_SAVED = 128;

export class Presets {
  private configured: readonly Preset[] = [];
  private stored: readonly Preset[] = [];
  private listed: PresetList = { ...listPresets({ configured: [] }), numbers: {} };
  private active: ListedPreset | undefined;
  private readonly listeners = new Listeners();

  constructor(
    private readonly store: ParameterStore,
    private readonly warn: (message: string) => void = () => undefined,
  ) {}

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

  /** In the order of their numbers, which may have gaps. */
  list(): readonly ListedPreset[] {
    return this.listed.presets;
  }

  numbers(): PresetNumbers {
    return this.listed.numbers;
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
  restore(saved: readonly Preset[], current?: string | null, numbers = this.numbers()): void {
    this.stored = saved;
    this.relist(current, numbers);
  }

  recall(nameOrNumber: string | number): ListedPreset {
    const preset = findPreset(this.list(), nameOrNumber);
    this.active = preset;
    this.store.recall(presetValues(preset));
    this.listeners.tell();
    return preset;
  }

  /** Recalls the next or the previous preset, and wraps round at the ends. */
  step(direction: 1 | -1): ListedPreset {
    const presets = this.list();
    const from = this.active ? presets.indexOf(this.active) : Math.min(0, -direction);
    return this.recall(presets[(from + direction + presets.length) % presets.length].number);
  }

  /** Saves the live sound, over any saved preset of that name. */
  save(given: string): ListedPreset {
    const preset = { name: parsePresetName(given), values: soundOf(this.store.values()) };
    const at = this.stored.findIndex(({ name }) => keyOf(name) === keyOf(preset.name));
    if (at < 0 && this.stored.length >= MAX_SAVED) {
      throw new UsageError(`There are ${MAX_SAVED} saved presets already. Remove one, or save over it.`);
    }
    this.restore(at < 0 ? [...this.stored, preset] : this.stored.with(at, preset), preset.name);
    return findPreset(this.list(), preset.name);
  }

  /** Removes a saved preset. A factory or configured one that it hid comes back. */
  remove(nameOrNumber: string | number): ListedPreset {
    const preset = findPreset(this.list(), nameOrNumber);
    if (preset.source !== 'saved') {
      const home = preset.source === 'factory' ? 'is built in' : 'comes from the configuration file';
      throw new UsageError(`Only saved presets can be removed, and "${preset.name}" ${home}.`);
    }
    const others = this.stored.filter(({ name }) => keyOf(name) !== keyOf(preset.name));
    this.restore(others, preset === this.active ? null : this.active?.name, this.numbersWithout(preset));
    return preset;
  }

  /** A removed preset frees its number, unless it was hiding another. */
  private numbersWithout({ name }: Preset): PresetNumbers {
    const hid = [...FACTORY_PRESETS, ...this.configured].some((other) => keyOf(other.name) === keyOf(name));
    return Object.fromEntries(Object.entries(this.numbers()).filter(([key]) => hid || key !== keyOf(name)));
  }

  private relist(current?: string | null, numbers = this.numbers()): void {
    const told = this.listed.warnings;
    this.listed = listPresets({ configured: this.configured, saved: this.stored, numbers });
    for (const warning of this.listed.warnings) if (!told.includes(warning)) this.warn(warning);
    this.active = this.list().find(({ name }) => current && keyOf(name) === keyOf(current));
    this.listeners.tell();
  }
}
