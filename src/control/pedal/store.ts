import { Listeners } from '../../base/listeners.js';
import type { Knob } from '../../dsp/parameters/knobs.js';
import {
  byParameter,
  PARAMETERS,
  type ParameterName,
  type ParameterValues,
} from '../../dsp/parameters/table.js';
import { clamp, constrain, fromNormalised } from '../../dsp/parameters/scale.js';
import { createTargets, SLOT } from '../../dsp/parameters/targets.js';
import type { Sweep } from '../presets/status.js';
import { Expression } from './expression.js';

/** Who made a change, so that feedback can leave them out: "midi:NAME", "osc:HOST", "web:ID", "preset". */
export type Origin = string;

export type ChangeListener = (name: ParameterName, value: number, origin: Origin) => void;

/** The one place where parameters change. Every change is published at once, then told to listeners. */
export class ParameterStore {
  /** How many values were dropped for not being finite. */
  dropped = 0;
  /** The demo's riff is playing. It gives `sync` its notes on the audio thread, past this store. */
  hasRiff = false;
  readonly expression = new Expression((name) => this.get(name));
  private glideMs = 0;
  private readonly targets = createTargets();
  private readonly listeners = new Set<ChangeListener>();
  private readonly beatListeners = new Listeners();

  /** `publish` must copy what it needs: the array is reused. */
  constructor(private readonly publish: (targets: Float64Array) => void = () => undefined) {
    this.publish(this.targets);
  }

  get(name: ParameterName): number {
    return this.targets[SLOT[name]];
  }

  /** Where a control must be to match the parameter. Only for `pedal` can that differ from its value. */
  standing(name: ParameterName): number {
    return name === 'pedal' ? this.expression.standing() : this.get(name);
  }

  values(): ParameterValues {
    return byParameter(({ name }) => this.get(name));
  }

  /** The note that `sync` follows, or NO_NOTE. */
  get note(): number {
    return this.targets[SLOT.note];
  }

  /** Returns the function that ends the subscription. */
  onChange(listener: ChangeListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Sets several parameters as one change, each clamped to its range. `pedal` takes along what it sweeps. */
  set(given: Partial<ParameterValues>, origin: Origin): void {
    const values = this.expression.complete(given, origin);
    const changed: ParameterName[] = [];
    for (const parameter of PARAMETERS) {
      const value = values[parameter.name];
      if (value === undefined || !this.accepts(value)) continue;
      const next = constrain(parameter, value);
      if (next === this.get(parameter.name)) continue;
      changed.push(parameter.name);
      this.targets[SLOT[parameter.name]] = next;
      this.targets[SLOT.glideMs + SLOT[parameter.name]] =
        parameter.choices || parameter.whole ? 0 : this.glideMs;
    }
    this.publish(this.targets);
    for (const name of changed) for (const listener of this.listeners) listener(name, this.get(name), origin);
  }

  /**
   * The sound takes this long to reach every parameter that `change` moves, directly or through a sweep. The store has
   * the new values at once, so the status, feedback and presets stay exact.
   */
  glide(durationMs: number, change: () => void): void {
    this.glideMs = durationMs;
    try {
      change();
    } finally {
      this.glideMs = 0;
    }
  }

  /** Sets a parameter or a symbol in the knob's own unit. */
  turn(knob: Knob, value: number, origin: Origin): void {
    if (!this.accepts(value)) return;
    this.set({ [knob.parameter.name]: knob.toParameter(clamp(value, knob.min, knob.max)) }, origin);
  }

  /** Sets a parameter from a 0..1 control. */
  turnNormalised({ parameter }: Knob, position: number, origin: Origin): void {
    if (this.accepts(position)) this.set({ [parameter.name]: fromNormalised(parameter, position) }, origin);
  }

  /** Like `set`, but the sound crossfades to the new values rather than sweeping through those between. */
  recall(values: Partial<ParameterValues>, sweep?: Sweep): void {
    this.targets[SLOT.recalls]++;
    this.set(this.expression.recall(values, sweep), 'preset');
  }

  /**
   * `note` is a MIDI note number and may be fractional. `held` says whether its key is still down. A key that has just been
   * struck comes with a `velocity` from 0 to 1.
   */
  setNote(note: number, held: boolean, velocity?: number): void {
    if (!this.accepts(note)) return;
    if (velocity !== undefined) {
      this.targets[SLOT.strikes]++;
      this.targets[SLOT.velocity] = velocity;
    }
    this.targets[SLOT.note] = clamp(note, 0, 127);
    this.targets[SLOT.gate] = Number(held);
    this.publish(this.targets);
  }

  /** Says where the music is right now, in beats. A locked LFO eases its phase toward that. */
  markBeat(beats: number): void {
    if (!this.accepts(beats)) return;
    this.targets[SLOT.beat] = beats;
    this.targets[SLOT.beatMarks]++;
    this.publish(this.targets);
    this.beatListeners.tell();
  }

  /** Tells of each `markBeat`. Returns the function that ends the subscription. */
  onBeat(listener: (beats: number) => void): () => void {
    return this.beatListeners.add(() => listener(this.targets[SLOT.beat]));
  }

  private accepts(value: number): boolean {
    if (Number.isFinite(value)) return true;
    this.dropped++;
    return false;
  }
}
