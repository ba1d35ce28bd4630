import { UsageError } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';
import type { Mapping } from '../mapping/mapping.js';
import type { ParameterStore } from '../pedal/store.js';
import { History, NO_STEPS, type StepSide, type Steps, type Whereabouts } from './history.js';
import { removePreset, savePreset, type Edit, type Library, type SetList, type Shelf } from './library.js';
import { listPresets, type PresetNumbers } from './list.js';
import { followRename } from './mappings.js';
import { patched, patchesBetween, type Stock } from './patch.js';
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
import { NO_SWEEP } from './sweep.js';

export interface SaveChoices {
  /** By default those of the current preset. */
  knobs?: Preset['knobs'];
  /** Whether it keeps the tempo. By default only if the saved preset that it replaces did. */
  tempo?: boolean;
  /** False drops the pedal's sweep, from the live sound too. */
  sweep?: boolean;
}

/** What an earlier run or a backup left. */
export interface Kept extends Partial<Library>, Whereabouts {
  steps?: Steps;
}

/** The name after an edit of the list: the same, or that of the entry that was renamed, or none if it was deleted. */
function follow(
  name: string | undefined,
  before: readonly (Preset | SetList)[],
  after = before,
): string | undefined {
  const [was, is] = [before, after].map((list) => list.findIndex((each) => sameName(each.name, name ?? '')));
  if (was < 0 || is >= 0) return name;
  return before.length === after.length ? after[was].name : undefined;
}

/** The list of presets, the set lists, and where the player is in them. */
export class Presets {
  readonly history = new History((side) => this.swap(side));
  readonly sound: LiveSound;
  /** The learned mappings name presets, and share their history. The pedal gives its mapper. */
  mapper: { learned(): readonly Mapping[]; restore(learned: readonly Mapping[]): void } = {
    learned: () => [],
    restore: () => undefined,
  };
  private held: Shelf = { saved: [], numbers: {}, setLists: [], configured: [], listed: [] };
  private byKey = new Map<string, ListedPreset>();
  private warnings: readonly string[] = [];
  private active: ListedPreset | undefined;
  private inUse: { list: SetList; song?: number } | undefined;
  private readonly listeners = new Listeners();

  constructor(
    store: ParameterStore,
    private readonly warn: (message: string) => void = () => undefined,
  ) {
    this.sound = new LiveSound(store, this.history, {
      whereabouts: () => this.whereabouts,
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

  /** It stays at the song that was left, while a preset from outside the list plays. */
  get place(): Place | undefined {
    return this.inUse && { name: this.inUse.list.name, song: this.inUse.song };
  }

  /** The song of the set list that is playing, if one is. */
  get song(): number | undefined {
    const { list, song = 0 } = this.inUse ?? {};
    return this.active && this.named(list?.songs[song - 1]) === this.active ? song : undefined;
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

  /** Replaces the configuration's presets. The sound stays as it is. */
  configure(configured: readonly Preset[]): void {
    this.relist({ configured }, this.whereabouts);
  }

  /** The sound stays as it is. */
  restore({ preset, place, steps = NO_STEPS, ...library }: Kept): void {
    this.history.load(steps);
    this.relist(library, { preset, place });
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
  save(given: string, choices: SaveChoices = {}): ListedPreset {
    const name = parsePresetName(given);
    const old = this.named(name);
    const {
      knobs = this.active?.knobs,
      tempo = old?.source === 'saved' && 'tempo' in old.values,
      sweep = true,
    } = choices;
    const edit = savePreset(this.held, { name, ...this.sound.capture({ tempo, sweep }), knobs });
    if (!sweep) this.sound.setSweep(NO_SWEEP);
    this.apply(edit);
    return this.named(name) as ListedPreset;
  }

  /** Removes a saved preset. A factory or configured one that it hid comes back. */
  remove(nameOrNumber: string | number): ListedPreset {
    const preset = findPreset(this.list(), nameOrNumber);
    this.apply(removePreset(this.held, preset));
    return preset;
  }

  /** Makes a change that undo can take back. The sound stays as it is. */
  apply({ label, guarded, changes: { numbers, ...changes }, current, renamed }: Edit): void {
    const side = this.shelve(
      {
        ...changes,
        ...(numbers && { numbers: Object.entries(numbers) }),
        ...(renamed && { mappings: followRename(this.mapper.learned(), renamed, this.list()) }),
      },
      current === undefined ? {} : { preset: current },
    );
    this.history.record({ label, guarded, side });
  }

  private get whereabouts(): Whereabouts {
    return { preset: this.active?.name, place: this.place };
  }

  private get stock(): Stock {
    const { saved, numbers, setLists } = this.held;
    return { saved, numbers: Object.entries(numbers), setLists, mappings: this.mapper.learned() };
  }

  private swap(side: StepSide): StepSide {
    const [now, { preset, place }] = [this.whereabouts, side.to];
    if ('patches' in side) {
      const left = side.from.place;
      return this.shelve(patched(this.stock, side.patches), {
        ...(now.preset === side.from.preset && { preset }),
        ...(now.place?.name === left?.name && now.place?.song === left?.song && { place }),
      });
    }
    const sound = this.sound.exchange(side.sound, preset === now.preset);
    this.arriveAt(this.named(preset), place?.name === now.place?.name ? (place?.song ?? 0) : undefined);
    return { sound, to: now };
  }

  /** The player stays with their preset and their song, unless `to` has others. Returns the way back. */
  private shelve({ mappings, numbers, ...lists }: Partial<Stock>, to: Whereabouts): StepSide {
    const [stock, left, songs] = [this.stock, this.whereabouts, this.setList?.songs ?? []];
    const { saved, setLists = stock.setLists } = lists;
    const name = follow(left.place?.name, stock.setLists, setLists);
    const list = setLists.find((each) => sameName(each.name, name ?? ''));
    const place = list && { name: list.name, song: relocate(songs, list.songs, left.place?.song) };
    const library = { ...lists, ...(numbers && { numbers: Object.fromEntries(numbers) }) };
    if (Object.keys(library).length > 0)
      this.relist(library, { preset: follow(left.preset, stock.saved, saved), place, ...to });
    if (mappings) this.mapper.restore(mappings);
    return { patches: patchesBetween(this.stock, stock), from: this.whereabouts, to: left };
  }

  private play(preset: ListedPreset, song?: number): ListedPreset {
    const { sound } = this;
    sound.leave(this.active, preset);
    this.active = preset;
    sound.play(presetValues(preset), preset.sweep);
    this.arriveAt(preset, song);
    return preset;
  }

  /** A preset that is not in the set list leaves the place in it as it was. */
  private arriveAt(preset: ListedPreset | undefined, song?: number): void {
    const { inUse } = this;
    this.active = preset;
    if (inUse) {
      const isIt = (name: string): boolean => !!preset && this.named(name) === preset;
      const found = song ?? seekSong(inUse.list.songs, inUse.song ?? 1, 1, isIt) ?? inUse.song ?? 0;
      inUse.song = Math.min(found, inUse.list.songs.length) || undefined;
    }
    this.listeners.tell();
  }

  private neighbour(direction: 1 | -1): { preset: ListedPreset; song?: number } {
    const { list, song: at } = this.inUse ?? {};
    const songs = list?.songs ?? [];
    // After a preset from outside the list, "previous" goes back to the song that was left.
    const from = direction === 1 ? (at ?? 0) + 1 : (this.song ?? (at ?? 0) + 1) - 1;
    const song = seekSong(songs, from, direction, (name) => this.named(name) !== undefined);
    if (song !== undefined) return { preset: this.named(songs[song - 1]) as ListedPreset, song };
    const presets = this.list();
    const index = this.active ? presets.indexOf(this.active) : Math.min(0, -direction);
    return { preset: presets[(index + direction + presets.length) % presets.length] };
  }

  private relist(changes: Partial<Shelf>, { preset, place }: Whereabouts = {}): void {
    const shelf = { ...this.held, ...changes };
    const { presets: listed, numbers, warnings } = listPresets(shelf);
    for (const warning of warnings) if (!this.warnings.includes(warning)) this.warn(warning);
    this.warnings = warnings;
    this.held = { ...shelf, listed, numbers };
    this.byKey = new Map(listed.map((each) => [keyOf(each.name), each]));
    this.active = this.named(preset);
    const list = place && shelf.setLists.find(({ name }) => sameName(name, place.name));
    this.inUse = list && { list, song: Math.min(place.song ?? 0, list.songs.length) || undefined };
    this.listeners.tell();
  }
}
