import { findKnob } from '../../dsp/parameters/knobs.js';
import type { Parameter } from '../../dsp/parameters/table.js';
import { clamp, formatValue, fromNormalised, toNormalised } from '../../dsp/parameters/scale.js';
import type { Origin } from '../pedal/store.js';
import { isDevice, KINDS, parseControl, type Control, type ControlEvent } from './control.js';
import { describeValue } from '../pedal/effect.js';
import { ENCODERS, isEncoder } from './encoder.js';
import type { Mapping, Mode } from './mapping.js';
import { modeOf } from './schema.js';
import { NOTHING, runAction } from './target.js';
import type { Playable } from '../pedal/actions.js';

export type Source = 'learned' | 'config' | 'default';

const DEFAULT_STEPS = 127;
/** Soft takeover lets a control in when it is within this share of its travel. */
const NEAR = 0.02;

/** A mapping at work. A position runs from 0 to 1, over both the control's travel and the range. */
export class Binding {
  readonly control: Control;
  readonly mode: Mode;
  private readonly parameter: Parameter | undefined;
  private readonly travel: readonly number[];
  /** The ends of the range, along the parameter's own curve. */
  private readonly range: readonly number[];
  private readonly takeover: boolean;
  /** Who sent the last message, where their control stood, and the value that it set, if any. */
  private last: { origin: Origin; position: number; value?: number } | undefined;
  private pressedWith: number | undefined;

  /** `takeover` is what knobs and faders do if the mapping does not say. */
  constructor(
    readonly mapping: Mapping,
    readonly source: Source,
    private readonly pedal: Playable,
    takeover: boolean,
  ) {
    const knob = findKnob(mapping.to);
    this.control = parseControl(mapping.from);
    const { top, staysPut = false } = KINDS[this.control.kind];
    this.mode = modeOf(this.control, mapping);
    this.parameter = knob?.parameter;
    this.travel = mapping.travel ?? [0, top];
    this.range = (knob &&
      mapping.range?.map((end) => toNormalised(knob.parameter, knob.toParameter(end)))) ?? [0, 1];
    this.takeover = mapping.takeover ?? (takeover && staysPut && this.parameter?.curve !== 'switch');
  }

  /** Whether it listens to that device, channel and argument. The control is the caller's to compare. */
  hears({
    device = '',
    channel,
    argument = 1,
  }: Pick<ControlEvent, 'device' | 'channel' | 'argument'>): boolean {
    const wanted = this.mapping;
    if ((wanted.channel ?? channel) !== channel || (wanted.argument ?? 1) !== argument) return false;
    return wanted.device === undefined || isDevice(device, wanted.device);
  }

  /** Says what the event did, or why it did nothing. Undefined for the release of a switch. */
  play(event: ControlEvent): string | undefined {
    const { parameter, mode } = this;
    const { origin, value } = event;
    if (this.mapping.to === NOTHING) return runAction(this.pedal, NOTHING);
    if (parameter && event.relative) return this.nudge(parameter, value, origin);
    if (parameter && isEncoder(mode)) return this.nudge(parameter, ENCODERS[mode](value), origin);

    const position = clamp((value - this.travel[0]) / (this.travel[1] - this.travel[0]), 0, 1);
    const before = this.last?.origin === origin ? this.last : undefined;
    this.last = { origin, position };
    if (parameter && mode === 'momentary') return this.move(parameter, Math.round(position), origin);
    if (parameter && mode === 'absolute') {
      const current = this.pedal.store.get(parameter.name);
      if (
        this.takeover &&
        before?.value !== current &&
        !this.reaches(parameter, position, before?.position)
      ) {
        const way = position < this.position(parameter) === this.travel[0] < this.travel[1] ? 'up' : 'down';
        return `soft takeover: move it ${way} to reach ${parameter.name} at ${formatValue(parameter, current)}`;
      }
      this.last.value = this.valueAt(parameter, position);
      return this.move(parameter, position, origin);
    }

    const [down, wasDown] = [position >= 0.5, before && before.position >= 0.5];
    // Some switches send the same value for every press, and nothing on release.
    const pressed = down ? !wasDown || value === this.pressedWith : mode === 'latching' && wasDown !== false;
    this.pressedWith = pressed ? value : undefined;
    if (!pressed)
      return down || wasDown
        ? undefined
        : `no press: that takes the upper half of ${this.travel.join(' to ')}`;
    if (!parameter) return runAction(this.pedal, this.mapping.to, event.timeMs);
    return this.move(parameter, 1 - Math.round(this.position(parameter)), origin);
  }

  /**
   * The value that a ring, a lamp or a motor should show. Undefined if there is none, or if that
   * device's own control put the parameter where it is: a motor must not fight the finger.
   */
  shown(origin?: Origin): number | undefined {
    const { parameter, travel, last } = this;
    if (!parameter || this.mode === 'latching') return undefined;
    if (last && last.origin === origin && last.value === this.pedal.store.get(parameter.name))
      return undefined;
    const position = this.position(parameter);
    const isSwitch = this.mode === 'toggle' || this.mode === 'momentary';
    return travel[0] + (travel[1] - travel[0]) * (isSwitch ? Math.round(position) : position);
  }

  /** Where the parameter stands within the range. */
  private position(parameter: Parameter): number {
    const [start, end] = this.range;
    const along = toNormalised(parameter, this.pedal.store.get(parameter.name));
    return start === end ? 0 : clamp((along - start) / (end - start), 0, 1);
  }

  private valueAt(parameter: Parameter, position: number): number {
    const [start, end] = this.range;
    return fromNormalised(parameter, start + (end - start) * clamp(position, 0, 1));
  }

  /** Whether the control has come near the parameter, or passed it between two messages. */
  private reaches(parameter: Parameter, position: number, before = position): boolean {
    const goal = this.position(parameter);
    if (this.valueAt(parameter, position) === this.pedal.store.get(parameter.name)) return true;
    return Math.abs(position - goal) <= NEAR || (position - goal) * (before - goal) < 0;
  }

  private nudge(parameter: Parameter, steps: number, origin: Origin): string {
    const choices = Math.abs(this.range[1] - this.range[0]) * (parameter.max - parameter.min);
    const across = parameter.choices ? Math.max(1, choices) : (this.mapping.steps ?? DEFAULT_STEPS);
    return this.move(parameter, this.position(parameter) + steps / across, origin);
  }

  private move(parameter: Parameter, position: number, origin: Origin): string {
    this.pedal.store.set({ [parameter.name]: this.valueAt(parameter, position) }, origin);
    return describeValue(this.pedal.store, parameter.name);
  }
}
