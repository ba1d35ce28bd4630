import { findKnob } from '../../dsp/parameters/knobs.js';
import type { Parameter } from '../../dsp/parameters/table.js';
import { clamp, formatValue, fromNormalised, toNormalised } from '../../dsp/parameters/scale.js';
import type { Playable } from '../pedal/actions.js';
import { describeValue } from '../pedal/effect.js';
import type { Origin } from '../pedal/store.js';
import { isDevice, KINDS, MAX_7_BIT, parseControl, type Control, type ControlEvent } from './control.js';
import { ENCODERS, isEncoder } from './encoder.js';
import { timeOf } from './history.js';
import type { Mapping, Mode, Source } from './mapping.js';
import { Pace } from './pace.js';
import { GUARDED_PRESS_MS, Press } from './press.js';
import { modeOf } from './schema.js';
import { isGuarded, NOTHING, runAction, runHold } from './target.js';

export interface Surroundings {
  readonly pedal: Playable;
  /** What knobs and faders do if the mapping does not say. */
  readonly takeover: boolean;
  /** Tells what a long press did, which happens between two messages. */
  report(event: ControlEvent, effect: string): void;
}

/** Where a message comes from, apart from its control. */
export type ControlPlace = Pick<Mapping, 'device' | 'socket' | 'channel' | 'argument'>;

interface Heard {
  readonly event: ControlEvent;
  readonly position: number;
  /** What the parameter was set to, if it was. */
  result?: number;
}

const DEFAULT_STEPS = 127;
/** Soft takeover lets a control in when it is within this share of its travel. */
const NEAR = 0.02;

/** Whether a mapping listens to that device, channel and argument. The control is the caller's to compare. */
export function hears(
  wanted: Mapping,
  { device = '', socket, channel, argument = 1 }: ControlPlace,
): boolean {
  if ((wanted.channel ?? channel) !== channel || (wanted.argument ?? 1) !== argument) return false;
  if ((wanted.socket ?? socket) !== socket) return false;
  return wanted.device === undefined || isDevice(device, wanted.device);
}

/** A mapping at work. A position runs from 0 to 1, over both the control's travel and the range. */
export class Binding {
  readonly control: Control;
  readonly mode: Mode;
  private readonly pedal: Playable;
  private readonly parameter: Parameter | undefined;
  private readonly travel: readonly number[];
  /** The ends of the range, along the parameter's own curve. */
  private readonly range: readonly number[];
  readonly takeover: boolean;
  /** As the expression pedal, it waits for the cutoff of a preset with no sweep, unless the mapping forbids that. */
  private readonly isWary: boolean;
  /** The difference between neighbouring values of a coarse control. Undefined if its timing is exact. */
  private readonly step: number | undefined;
  private readonly pace = new Pace();
  private last: Heard | undefined;
  private pressedWith: number | undefined;
  private press: Press | undefined;

  constructor(
    readonly mapping: Mapping,
    readonly source: Source,
    private readonly surroundings: Surroundings,
  ) {
    const knob = findKnob(mapping.to);
    this.pedal = surroundings.pedal;
    this.control = parseControl(mapping.from);
    const { way, top, staysPut = false } = KINDS[this.control.kind];
    this.mode = modeOf(this.control, mapping);
    this.parameter = knob?.parameter;
    this.travel = mapping.travel ?? [0, top];
    this.range = (knob &&
      mapping.range?.map((end) => toNormalised(knob.parameter, knob.toParameter(end)))) ?? [0, 1];
    this.takeover =
      mapping.takeover ?? (surroundings.takeover && staysPut && this.parameter?.curve !== 'switch');
    this.isWary = mapping.takeover ?? staysPut;
    // Many a 14-bit control has only 7 bits behind it, and moves in whole coarse steps.
    const isWide = Math.abs(this.travel[1] - this.travel[0]) > 2 * MAX_7_BIT;
    if (way === 'midi' && this.control.kind !== 'velocity') this.step = isWide ? MAX_7_BIT + 1 : 1;
  }

  hears(place: ControlPlace): boolean {
    return hears(this.mapping, place);
  }

  /**
   * Says what the event did, or why it did nothing. Undefined where there is nothing to say, as for a release.
   * `waits` says that the control has a long press, so that a short one acts on release.
   */
  play(event: ControlEvent, waits = false): string | undefined {
    const { parameter, mode } = this;
    const { origin, value } = event;
    if (this.mapping.to === NOTHING && !this.mapping.hold) return runAction(this.pedal, NOTHING);
    if (parameter && event.relative) return this.nudge(parameter, value, event);
    if (parameter && isEncoder(mode)) return this.nudge(parameter, ENCODERS[mode](value), event);

    const before = this.last?.event.origin === origin ? this.last : undefined;
    const now = (this.last = { event, position: this.positionOf(value) });
    if (parameter && mode === 'absolute') return this.follow(parameter, now, before);
    if (parameter && mode === 'momentary') return this.move(parameter, Math.round(now.position), now);

    const [down, wasDown] = [now.position >= 0.5, before && before.position >= 0.5];
    // Some switches send the same value for every press, and nothing on release.
    const pressed = down ? !wasDown || value === this.pressedWith : mode === 'latching' && wasDown !== false;
    this.pressedWith = pressed ? value : undefined;
    if (waits && mode === 'toggle' && (down || this.press)) return this.time(now, before, pressed);
    if (pressed) return this.fire(origin, event.timeMs);
    return down || wasDown ? undefined : `no press: that takes the upper half of ${this.travel.join(' to ')}`;
  }

  /** Takes the control back to its value at rest, but only if the parameter is still where it put it. */
  reset(event: ControlEvent): string | undefined {
    const { last } = this;
    if (last?.event.channel !== event.channel || last?.event.value === event.value) return undefined;
    return this.holdsParameter(event.origin) ? this.play(event) : undefined;
  }

  /** Ends a press whose release will not be heard, from one device or from any. It does nothing. */
  letGo(origin?: Origin): void {
    if (!this.press || (origin && this.last?.event.origin !== origin)) return;
    this.press.cancel();
    this.press = this.last = undefined;
  }

  /** The device has gone, so what lasts only while its switch is down ends. */
  unplug(origin: Origin): void {
    const { last } = this;
    if (last && this.mode === 'momentary') this.reset({ ...last.event, origin, value: this.travel[0] });
    this.letGo(origin);
  }

  /** Whether a switch that sends this value is on the side where the parameter is already. */
  isAt(value: number): boolean {
    const { parameter } = this;
    return !!parameter && Math.round(this.position(parameter)) === Math.round(this.positionOf(value));
  }

  /**
   * The value that a ring, a lamp or a motor should show. Undefined if there is none, or if that
   * device's own control put the parameter where it is: a motor must not fight the finger.
   */
  shown(origin?: Origin): number | undefined {
    const { parameter, travel, mode } = this;
    if (!parameter || mode === 'latching') return undefined;
    if (mode === 'absolute' && this.holdsParameter(origin)) return undefined;
    const position = this.position(parameter);
    const isSwitch = mode === 'toggle' || mode === 'momentary';
    return travel[0] + (travel[1] - travel[0]) * (isSwitch ? Math.round(position) : position);
  }

  private holdsParameter(origin: Origin | undefined): boolean {
    const { parameter, last } = this;
    return !!parameter && last?.event.origin === origin && last?.result === this.valueOf(parameter);
  }

  private follow(parameter: Parameter, now: Heard, before: Heard | undefined): string {
    const { event, position } = now;
    const current = this.valueOf(parameter);
    const { store, presets } = this.pedal;
    const isPedal = parameter.name === 'pedal';
    const waits =
      this.takeover || (isPedal && this.isWary && presets.current && store.expression.isUnbounded);
    if (waits && before?.result !== current && !this.reaches(parameter, position, before?.position)) {
      const way = position < this.position(parameter) === this.travel[0] < this.travel[1] ? 'up' : 'down';
      const held = isPedal ? store.expression.parameters : [];
      const [goal = parameter] = held;
      // The pedal's own position still counts, for the slots, for `autoengage` and for the next recall.
      if (isPedal) {
        const stay = Object.fromEntries(held.map(({ name }) => [name, store.get(name)]));
        store.set({ ...stay, pedal: (now.result = this.valueAt(parameter, position)) }, event.origin);
      }
      return `soft takeover: move it ${way} to reach ${goal.name} at ${formatValue(goal, store.get(goal.name))}`;
    }
    const steps = before && this.step ? (event.value - before.event.value) / this.step : Infinity;
    const glideMs = this.pace.glideMs(steps, timeOf(event));
    // If something else has moved the parameter since, one step of the control is a leap of the sound.
    return this.move(parameter, position, now, before?.result === current ? glideMs : 0);
  }

  /** Follows the press of a switch that has two jobs. */
  private time({ event, position }: Heard, before: Heard | undefined, pressed: boolean): string | undefined {
    const { hold } = this.mapping;
    const jumped = Math.abs(position - (before?.position ?? 0)) >= 0.5;
    if (pressed) {
      this.press?.cancel();
      this.press = new Press(timeOf(event), jumped, () => {
        if (hold === undefined) return;
        const wait = `long press: let go after ${GUARDED_PRESS_MS[0] / 1000} s for ${hold}`;
        this.surroundings.report(event, isGuarded(hold) ? wait : runHold(this.pedal, hold, event.origin));
      });
      return undefined;
    }
    if (!jumped) this.press?.wobble();
    if (position >= 0.5) return undefined;
    const release = this.press?.release(timeOf(event));
    this.press = undefined;
    if (release?.length === 'short') return this.fire(event.origin, release.pressedAtMs);
    if (hold === undefined || !isGuarded(hold)) return undefined;
    return release?.length === 'guarded'
      ? runHold(this.pedal, hold, event.origin)
      : `no ${hold}: hold a switch for ${GUARDED_PRESS_MS.map((ms) => ms / 1000).join(' to ')} s, then let go`;
  }

  private fire(origin: Origin, timeMs: number | undefined): string {
    const { parameter } = this;
    if (!parameter) return runAction(this.pedal, this.mapping.to, timeMs);
    return this.set(parameter, 1 - Math.round(this.position(parameter)), origin);
  }

  private valueOf({ name }: Parameter): number {
    return this.pedal.store.standing(name);
  }

  private positionOf(value: number): number {
    return clamp((value - this.travel[0]) / (this.travel[1] - this.travel[0]), 0, 1);
  }

  /** Where the parameter stands within the range. */
  private position(parameter: Parameter): number {
    const [start, end] = this.range;
    const along = toNormalised(parameter, this.valueOf(parameter));
    return start === end ? 0 : clamp((along - start) / (end - start), 0, 1);
  }

  private valueAt(parameter: Parameter, position: number): number {
    const [start, end] = this.range;
    return fromNormalised(parameter, start + (end - start) * clamp(position, 0, 1));
  }

  /** Whether the control has come near the parameter, or passed it between two messages. */
  private reaches(parameter: Parameter, position: number, before = position): boolean {
    const goal = this.position(parameter);
    if (this.valueAt(parameter, position) === this.valueOf(parameter)) return true;
    return Math.abs(position - goal) <= NEAR || (position - goal) * (before - goal) < 0;
  }

  /** Some encoders send their value of no steps between the steps. */
  private nudge(parameter: Parameter, steps: number, event: ControlEvent): string | undefined {
    if (steps === 0) return undefined;
    const choices = Math.abs(this.range[1] - this.range[0]) * (parameter.max - parameter.min);
    const across =
      parameter.choices || parameter.whole ? Math.max(1, choices) : (this.mapping.steps ?? DEFAULT_STEPS);
    const position = this.position(parameter) + steps / across;
    return this.set(parameter, position, event.origin, this.pace.glideMs(steps, timeOf(event)));
  }

  private move(parameter: Parameter, position: number, heard: Heard, glideMs = 0): string {
    heard.result = this.valueAt(parameter, position);
    return this.set(parameter, position, heard.event.origin, glideMs);
  }

  private set(parameter: Parameter, position: number, origin: Origin, glideMs = 0): string {
    const { store } = this.pedal;
    store.glide(glideMs, () => store.set({ [parameter.name]: this.valueAt(parameter, position) }, origin));
    return describeValue(store, parameter.name);
  }
}
