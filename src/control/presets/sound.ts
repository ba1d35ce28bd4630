/** The live sound as something that is edited: by the knobs, and by setting the pedal's sweep. */

import { randomInt } from 'node:crypto';
import { UsageError } from '../../base/errors.js';
import { fromNormalised } from '../../dsp/parameters/scale.js';
import { inBrief, PARAMETER, type ParameterName, type ParameterValues } from '../../dsp/parameters/table.js';
import type { Origin, ParameterStore } from '../pedal/store.js';
import type { History, SoundSnapshot, Step, Whereabouts } from './history.js';
import { presetValues, SOUND, soundOf, type Preset } from './preset.js';
import type { End, Ends, Sweep } from './status.js';
import { isSweep, NO_SWEEP, sameSweep, sweptBy } from './sweep.js';

/** Changes that are nobody's edit. */
const NOT_EDITS: readonly Origin[] = ['preset', 'state', 'config', 'flags'];
/** Moves of a knob are one step of undo until it has rested for this long. */
const REST_MS = 1000;
/** Moves of several knobs are one step if they come this close, as from two hands. */
const TOGETHER_MS = 250;
/** After leaving an unsaved sound, recalls this close together are one step, so one undo comes back to it. */
const BROWSING_MS = 10_000;
/** Each call of the API is one deliberate change. */
const API: Origin = 'web:api';

interface SoundOwner {
  /** Where the player is among the presets, which undo brings back with the sound. */
  whereabouts(): Whereabouts;
  /** The sweep has changed, which the store does not tell. */
  tell(): void;
}

export class LiveSound {
  /** Counts the sounds that were played, from anywhere, so that one of another run does not pass for this. */
  id = randomInt(2 ** 40);
  private mark: { end: End; values: ParameterValues } | undefined;
  /** The sound before the change that the store is telling of. */
  private settled: SoundSnapshot;
  private browsing: { step: Step; timeMs: number } | undefined;
  private gesture: { step: Step; names: Set<ParameterName>; timeMs: number } | undefined;

  constructor(
    private readonly store: ParameterStore,
    private readonly history: History,
    private readonly owner: SoundOwner,
  ) {
    this.settled = this.snapshot();
    store.onChange((_name, _value, origin) => this.notice(origin));
  }

  get sweep(): Sweep {
    return this.store.expression.sweep;
  }

  /** The end that has been taken from the knobs, while the other is awaited. */
  get marked(): End | undefined {
    return this.mark?.end;
  }

  /** What the pedal has played is no difference. */
  differsFrom(preset: Preset): boolean {
    const { store } = this;
    const values = presetValues(preset);
    const moved = SOUND.some(
      ({ name }) => values[name] !== store.get(name) && !store.expression.explains(name),
    );
    return moved || !sameSweep(this.sweep, preset.sweep ?? NO_SWEEP);
  }

  /** What has been turned by hand, although the sweep that came with the preset moves it. */
  overruledIn(preset: Preset | undefined): ParameterName[] {
    if (!preset?.sweep) return [];
    const [{ store }, values] = [this, presetValues(preset)];
    return sweptBy(preset.sweep)
      .filter(([{ name }, ends]) => String(ends) === String(this.sweep[name]))
      .map(([{ name }]) => name)
      .filter((name) => values[name] !== store.get(name) && !store.expression.explains(name));
  }

  /** As a preset holds it. What is swept is always written, since its default would be taken from the sweep. */
  capture({ tempo = false, sweep = true } = {}): Pick<Preset, 'values' | 'sweep'> {
    const all = soundOf(this.store.values());
    const swept = Object.entries(all).filter(([name]) => name in this.sweep);
    return {
      values: {
        ...inBrief(all),
        ...Object.fromEntries(swept),
        ...(tempo && { tempo: this.store.get('tempo') }),
      },
      ...(sweep && isSweep(this.sweep) && { sweep: this.sweep }),
    };
  }

  /** Crossfades to another sound. */
  play(values: Partial<ParameterValues>, sweep: Sweep | undefined): void {
    this.id++;
    this.mark = this.gesture = undefined;
    this.store.recall(values, sweep);
    this.settled = this.snapshot();
  }

  /** For undo and redo. Returns the sound that was playing. Within one preset, an end that was taken stays. */
  exchange({ values, sweep, cutoffIsPlayed }: SoundSnapshot, samePreset: boolean): SoundSnapshot {
    const [left, pedal, mark] = [this.snapshot(values), this.store.get('pedal'), this.mark];
    this.play(
      cutoffIsPlayed ? { ...values, cutoff: fromNormalised(PARAMETER.cutoff, pedal), pedal } : values,
      sweep,
    );
    if (samePreset) this.mark = mark;
    return left;
  }

  /** Takes up the sweep that an earlier run left. */
  resume(sweep: Sweep): void {
    this.store.expression.sweep = sweep;
    this.settled = this.snapshot();
  }

  /** Lets undo come back to the sound as it is, before `to` is recalled in place of `from`. */
  leave(from: Preset | undefined, to: Preset): void {
    const { history, browsing } = this;
    const timeMs = performance.now();
    if (this.differsFrom(from ?? { name: '', values: {} })) {
      const step = this.stepBackTo(
        this.snapshot(to.values),
        `leaving the unsaved ${from ? `"${from.name}"` : 'sound'}`,
      );
      history.record(step);
      this.browsing = { step, timeMs };
    } else if (browsing && browsing.step === history.next('undo') && timeMs - browsing.timeMs < BROWSING_MS) {
      browsing.timeMs = timeMs;
    } else if (from !== to) {
      // Without this, undo after a wrong step on stage would take back a save from long before.
      history.record({ ...this.stepBackTo(this.snapshot(to.values), `recalling "${to.name}"`), minor: true });
    }
  }

  /** The knobs stay where they are until the pedal moves. */
  setSweep(sweep: Sweep): void {
    this.mark = undefined;
    if (sameSweep(sweep, this.sweep)) return;
    this.history.record(this.stepBackTo(this.snapshot(), 'the change to the sweep'));
    this.resume(sweep);
    this.owner.tell();
  }

  /** Takes the knobs as one end. With both ends taken, those that differ are the sweep. */
  markEnd(end: End): void {
    const [values, other] = [this.store.values(), this.mark];
    if (!other || other.end === end) return void (this.mark = { end, values });
    const [heel, toe] = end === 'toe' ? [other.values, values] : [values, other.values];
    const moved = SOUND.filter(({ name, byNameOnly }) => !byNameOnly && heel[name] !== toe[name]);
    if (moved.length === 0) {
      throw new UsageError(
        `The knobs are as they were for the ${other.end}. Move some, then set the ${end}.`,
      );
    }
    this.setSweep(
      Object.fromEntries(moved.map(({ name }): [string, Ends] => [name, [heel[name], toe[name]]])),
    );
  }

  /** It has the tempo only if what is `coming` will set that. */
  private snapshot(coming: Partial<ParameterValues> = {}): SoundSnapshot {
    const all = this.store.values();
    const values = { ...soundOf(all), ...('tempo' in coming && { tempo: all.tempo }) };
    return { values, sweep: this.sweep, cutoffIsPlayed: this.isCutoffPlayed() };
  }

  private isCutoffPlayed(): boolean {
    return this.store.expression.explains('cutoff') && !isSweep(this.sweep);
  }

  private stepBackTo(sound: SoundSnapshot, label: string): Step {
    return { label, side: { sound, to: this.owner.whereabouts() } };
  }

  /** The store tells of each parameter of a change. The first call sees all of it. */
  private notice(origin: Origin): void {
    const { store, settled } = this;
    const changed = SOUND.filter(({ name }) => settled.values[name] !== store.get(name)).map(
      ({ name }) => name,
    );
    const edits = NOT_EDITS.includes(origin)
      ? []
      : changed.filter((name) => !store.expression.explains(name));
    if (edits.length > 0) this.record(edits, origin);
    for (const name of changed) settled.values[name] = store.get(name);
    settled.cutoffIsPlayed = this.isCutoffPlayed();
  }

  private record(names: ParameterName[], origin: Origin): void {
    const { gesture } = this;
    const timeMs = performance.now();
    if (gesture && gesture.step === this.history.next('undo')) {
      const sameKnob = names.some((name) => gesture.names.has(name));
      if (timeMs - gesture.timeMs < (sameKnob ? REST_MS : origin === API ? 0 : TOGETHER_MS)) {
        for (const name of names) gesture.names.add(name);
        gesture.timeMs = timeMs;
        return;
      }
    }
    const label = `the change to ${names.length > 2 ? `${names.length} knobs` : names.join(' and ')}`;
    this.gesture = {
      step: { ...this.stepBackTo(structuredClone(this.settled), label), minor: true },
      names: new Set(names),
      timeMs,
    };
    this.history.record(this.gesture.step);
  }
}
