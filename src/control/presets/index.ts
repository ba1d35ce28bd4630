import { UsageError } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';
import type { ParameterStore } from '../pedal/store.js';
import { History } from './history.js';
import {
  removePreset,
  savePreset,
  type Edit,
  type Library,
  type Move,
  type SetList,
  type Shelf,
} from './library.js';
import { listPresets, type PresetNumbers } from './list.js';
import {
  findPreset,
  keyOf,
  parsePresetName,
  presetValues,
  sameName,
  type ListedPreset,
  type Preset,
} from './preset.js';
import { findSetList, relocate, seekSong, type Place } from './setlists.js';
import { LiveSound } from './sound.js';

/** What an earlier run or a backup left. */
export interface Kept extends Partial<Library> {
  current?: string;
  place?: Place;
}

type RenameListener = (from: string, to: string) => void;

/** The name after a move, or after taking one back. */
function follow(name: string | undefined, move: Move | undefined, back: boolean): string | undefined {
  const [from, to] = (back ? move?.toReversed() : move) ?? [name, name];
  return keyOf(name ?? '') === keyOf(from ?? '') ? to : name;
}

/** The list of presets, the set lists, and where the player is in them. */
export class Presets {
  readonly history = new History();
  readonly sound: LiveSound;
  private held: Shelf = { saved: [], numbers: {}, setLists: [], configured: [], listed: [] };
  private byKey = new Map<string, ListedPreset>();
  private warnings: readonly string[] = [];
  private active: ListedPreset | undefined;
  private inUse: { list: SetList; song?: number } | undefined;
  private readonly listeners = new Listeners();
  private readonly renameListeners: RenameListener[] = [];

  constructor(
    store: ParameterStore,
    private readonly warn: (message: string) => void = () => undefined,
  ) {
    this.sound = new LiveSound(store, this.history, {
      mark: () => this.markPlace(),
      tell: () => this.listeners.tell(),
    });
    this.relist({});
  }

  /** The preset last recalled or saved. */
  get current(): ListedPreset | undefined {
    return this.active;
  }

  /** Whether the sound has moved away from the current preset. */
  get edited(): boolean {
    return this.active !== undefined && this.sound.differsFrom(this.active);
  }

  /** What an `Edit` is made from. It is replaced at each change, so it can be the key of a cache. */
  get shelf(): Shelf {
    return this.held;
  }

  get place(): Place | undefined {
    return this.inUse && { name: this.inUse.list.name, song: this.inUse.song };
  }

  get setList(): SetList | undefined {
    return this.inUse?.list;
  }

  /** What `step(1)` would recall. */
  get next(): ListedPreset {
    return this.neighbour(1).preset;
  }

  /** In the order of their numbers, which may have gaps. */
  list(): readonly ListedPreset[] {
    return this.held.listed;
  }

  numbers(): PresetNumbers {
    return this.held.numbers;
  }

  saved(): readonly Preset[] {
    return this.held.saved;
  }

  /** By name alone, even if that is all digits. */
  named(name: string | undefined): ListedPreset | undefined {
    return name === undefined ? undefined : this.byKey.get(keyOf(name));
  }

  /** Tells of a change to the lists, to `current` or to the sweep. Returns the function that ends the subscription. */
  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  onRename(listener: RenameListener): void {
    this.renameListeners.push(listener);
  }

  /** Replaces the configuration's presets. The sound stays as it is. */
  configure(configured: readonly Preset[]): void {
    this.relist({ configured }, this.active?.name, this.place);
  }

  /** The sound stays as it is, and there is nothing to undo afterwards. */
  restore({ current, place, ...library }: Kept): void {
    this.history.clear();
    this.inUse = undefined;
    this.relist(library, current, place);
  }

  recall(nameOrNumber: string | number): ListedPreset {
    return this.play(findPreset(this.list(), nameOrNumber));
  }

  /** Recalls the next or the previous song of the set list in use, or else preset. It wraps round at the ends. */
  step(direction: 1 | -1): ListedPreset {
    const { preset, song } = this.neighbour(direction);
    return this.play(preset, song);
  }

  /** Has next and previous follow a set list from its top, or none. The sound stays, unless `song` is given. */
  use(name: string | undefined, song?: number): void {
    const list = name === undefined ? undefined : findSetList(this.held.setLists, name);
    const preset = this.named(list?.songs[(song ?? 1) - 1]);
    if (song !== undefined && !preset) {
      throw new UsageError(
        `The set list has no song ${song} to recall. Choose one that it lists with a number.`,
      );
    }
    this.inUse = list && { list, song: preset && preset === this.active ? 1 : undefined };
    if (preset && song !== undefined) this.play(preset, song);
    else this.listeners.tell();
  }

  /** Saves the live sound, over any saved preset of that name. */
  save(given: string): ListedPreset {
    const name = parsePresetName(given);
    this.apply(savePreset(this.held, { name, ...this.sound.capture() }, this.active?.name));
    return this.named(name) as ListedPreset;
  }

  /** Removes a saved preset. A factory or configured one that it hid comes back. */
  remove(nameOrNumber: string | number): ListedPreset {
    const preset = findPreset(this.list(), nameOrNumber);
    this.apply(removePreset(this.held, preset, preset === this.active));
    return preset;
  }

  /** Makes a change that undo can take back. The sound stays as it is. */
  apply({ label, guarded, changes, current, inUse, renamed }: Edit): void {
    const shelve = (library: Partial<Library>, back: boolean): void => {
      const name = follow(this.place?.name, inUse, back);
      const place = name === undefined ? undefined : { name, song: this.inUse?.song };
      this.relist(library, follow(this.active?.name, current, back), place);
      const [from, to] = (back ? renamed?.toReversed() : renamed) ?? [];
      if (from && to) for (const listener of this.renameListeners) listener(from, to);
    };
    // Numbers that a reload of the configuration has given out in between must stay.
    const swap = (from: Library, { saved, numbers, setLists }: Library, back: boolean): void => {
      const later = Object.entries(this.numbers()).filter(([key]) => !Object.hasOwn(from.numbers, key));
      shelve({ saved, setLists, numbers: { ...Object.fromEntries(later), ...numbers } }, back);
    };
    const library = (): Library => ({
      saved: this.saved(),
      numbers: this.numbers(),
      setLists: this.held.setLists,
    });
    const before = library();
    shelve(changes, false);
    const after = library();
    const undo = (): (() => void) => {
      swap(after, before, true);
      return () => swap(before, after, false);
    };
    this.history.record({ label, guarded, undo });
  }

  private play(preset: ListedPreset, song?: number): ListedPreset {
    const { sound } = this;
    sound.leave(this.active, preset);
    this.active = preset;
    sound.play(presetValues(preset), preset.sweep);
    this.arriveAt(preset, song);
    return preset;
  }

  private markPlace(): () => void {
    const [name, list, song] = [this.active?.name, this.inUse?.list, this.inUse?.song];
    return () => {
      if (this.inUse && this.inUse.list === list) this.inUse.song = song;
      this.arriveAt(this.named(name));
    };
  }

  /** A preset that is not in the set list leaves the place in it as it was. */
  private arriveAt(preset: ListedPreset | undefined, song?: number): void {
    const { inUse } = this;
    this.active = preset;
    if (inUse && preset) {
      const isIt = (name: string): boolean => this.named(name) === preset;
      inUse.song = song ?? seekSong(inUse.list.songs, inUse.song ?? 1, 1, isIt) ?? inUse.song;
    }
    this.listeners.tell();
  }

  private neighbour(direction: 1 | -1): { preset: ListedPreset; song?: number } {
    const { list, song: at } = this.inUse ?? {};
    const songs = list?.songs ?? [];
    // After a preset from outside the list, "previous" goes back to the song that was left.
    const strayed =
      at !== undefined && this.active !== undefined && this.named(songs[at - 1]) !== this.active;
    const from = direction === 1 ? (at ?? 0) + 1 : (at ?? 1) - Number(!strayed);
    const song = seekSong(songs, from, direction, (name) => this.named(name) !== undefined);
    if (song !== undefined) return { preset: this.named(songs[song - 1]) as ListedPreset, song };
    const presets = this.list();
    const index = this.active ? presets.indexOf(this.active) : Math.min(0, -direction);
    return { preset: presets[(index + direction + presets.length) % presets.length] };
  }

  private relist(changes: Partial<Shelf>, current?: string, place?: Place): void {
    const shelf = { ...this.held, ...changes };
    const { presets: listed, numbers, warnings } = listPresets(shelf);
    for (const warning of warnings) if (!this.warnings.includes(warning)) this.warn(warning);
    this.warnings = warnings;
    this.held = { ...shelf, listed, numbers };
    this.byKey = new Map(listed.map((preset) => [keyOf(preset.name), preset]));
    this.active = this.named(current);
    const list = place && shelf.setLists.find(({ name }) => sameName(name, place.name));
    this.inUse = list && { list, song: relocate((this.setList ?? list).songs, list.songs, place.song) };
    this.listeners.tell();
  }
}
