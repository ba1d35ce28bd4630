import { findKnob } from '../../dsp/parameters/knobs.js';
import { KINDS, MAX_7_BIT, spell, type ControlEvent } from './control.js';
import { ENCODER_NAMES, ENCODERS, type Encoder } from './encoder.js';
import type { Mapping } from './mapping.js';

/** A control that covers less than this share of its scale is only flickering. */
const REAL_MOVE = 0.06;
/** One that covers less than this was only pointed out, so its whole travel is assumed. */
const REAL_SWEEP = 0.25;
/** Synthesizers often use only the lowest few hundred values of an NRPN. */
const SMALLEST_NRPN_SCALE = 1023;
const MAX_ENCODER_STEPS = 15;
const MIN_ENCODER_REPEATS = 3;
/** Bank select and parameter selection send a lone 0 or 127 with nobody pressing anything. */
const HOUSEKEEPING = new Set([0, 32, 98, 99, 100, 101]);
const FIRST_CHANNEL_MODE = 120;

/** What one control has done while learn is armed, and what kind of control that makes it. */
export class Gesture {
  private low: number;
  private high: number;
  private latest: number;
  /** Where it last stood after a real move. */
  private anchor: number;
  private repeats = 0;
  private released = false;
  /** The first 128 different values are enough to tell a switch or an encoder. */
  private readonly values = new Set<number>();

  /** `resting` is the last value that it sent before learn was armed. */
  constructor(
    private readonly first: ControlEvent,
    private readonly resting?: number,
  ) {
    this.low = this.high = this.latest = this.anchor = first.value;
    this.values.add(first.value);
  }

  /** Returns whether the control is still being moved. */
  add(value: number): boolean {
    const repeated = value === this.latest;
    if (repeated) this.repeats++;
    this.released ||= value < this.latest;
    [this.low, this.high, this.latest] = [Math.min(this.low, value), Math.max(this.high, value), value];
    if (this.values.size <= MAX_7_BIT) this.values.add(value);
    if (Math.abs(value - this.anchor) < (REAL_MOVE / 2) * this.scale) return repeated && !!this.encoder;
    this.anchor = value;
    return true;
  }

  /** It has travelled, turned or been struck. */
  get moved(): boolean {
    const { kind } = this.first.control;
    if (KINDS[kind].pressed) return this.high > 0;
    return this.high - this.low >= REAL_MOVE * this.scale || this.encoder !== undefined;
  }

  /** All that it sent is one end of its travel, as a latching switch does. A worn pot soon sends more. */
  get jumped(): boolean {
    const { control, value } = this.first;
    const { kind } = control;
    const plainCc = kind === 'cc' && !HOUSEKEEPING.has(control.number) && control.number < FIRST_CHANNEL_MODE;
    if (this.values.size > 1 || !(plainCc || kind === 'osc')) return false;
    const distance = Math.abs(value - (this.resting ?? value));
    return (
      (value === 0 || value === KINDS[control.kind].top) &&
      (distance === 0 || distance >= REAL_MOVE * this.scale)
    );
  }

  toMapping(to: string): Mapping {
    const { control, device, channel, argument = 1 } = this.first;
    const source =
      device === undefined ? argument > 1 && { argument } : { device, ...(channel && { channel }) };
    return { from: spell(control), to, ...source, ...this.manner(to) };
  }

  private manner(to: string): Pick<Mapping, 'mode' | 'travel'> {
    const { low, high, encoder } = this;
    const { kind } = this.first.control;
    const { top } = KINDS[kind];
    const parameter = findKnob(to)?.parameter;
    if (kind === 'note' || kind === 'program' || kind === 'bend') return {};
    if (encoder && parameter) return { mode: encoder };
    const swept = high - low >= REAL_SWEEP * this.scale || (high > low && (low < 0 || high > top));
    const travel: Pick<Mapping, 'travel'> =
      swept && (low !== 0 || high !== top) ? { travel: [low, high] } : {};
    if (this.values.size > 2 || (parameter && parameter.curve !== 'switch')) return travel;
    // A switch that springs back, or repeats itself, reports presses. Any other reports its state.
    if (this.released || this.repeats > 0) return { ...travel, mode: 'toggle' };
    return parameter ? travel : { ...travel, mode: 'latching' };
  }

  private get scale(): number {
    const { control } = this.first;
    return Math.max(
      control.kind === 'nrpn' ? SMALLEST_NRPN_SCALE : KINDS[control.kind].top,
      this.high,
      -this.low,
    );
  }

  /** A pot never repeats a value. An encoder repeats "one step up", and sends only small steps. */
  private get encoder(): Encoder | undefined {
    if (this.first.control.kind !== 'cc' || this.repeats < MIN_ENCODER_REPEATS) return undefined;
    return ENCODER_NAMES.find((name) => {
      const steps = [...this.values].map(ENCODERS[name]);
      return steps.includes(1) && steps.every((step) => step !== 0 && Math.abs(step) <= MAX_ENCODER_STEPS);
    });
  }
}
