import { SLOTS } from '../../dsp/parameters/no-effect.js';
import { clamp, toNormalised } from '../../dsp/parameters/scale.js';
import {
  PARAMETER,
  type Parameter,
  type ParameterName,
  type ParameterValues,
} from '../../dsp/parameters/table.js';
import type { Sweep } from '../presets/status.js';
import { isSweep, NO_SWEEP, sweptBy, valuesAt } from '../presets/sweep.js';

type Values = Partial<ParameterValues>;

const WHOLE_CUTOFF: Sweep = { cutoff: [PARAMETER.cutoff.min, PARAMETER.cutoff.max] };
const AS_SOURCE = PARAMETER['mod1.source'].choices?.indexOf('pedal');

/** The expression pedal: where it is, and what it moves. The store asks it what follows from each change. */
export class Expression {
  private live = NO_SWEEP;
  /** Undefined until the pedal has been heard in this run. */
  private position: number | undefined;
  /** What it set last, since the sweep was set. */
  private played: Values = {};

  constructor(private readonly get: (name: ParameterName) => number) {}

  get sweep(): Sweep {
    return this.live;
  }

  /** Nothing moves until the pedal does. */
  set sweep(sweep: Sweep) {
    this.live = sweep;
    this.played = {};
  }

  get isHeard(): boolean {
    return this.position !== undefined;
  }

  /** The sound has given the pedal no job, so it has the whole cutoff, most of which wrecks that sound. */
  get isUnbounded(): boolean {
    return this.moving() === WHOLE_CUTOFF;
  }

  get parameters(): Parameter[] {
    return sweptBy(this.moving()).map(([parameter]) => parameter);
  }

  /** Adds what the pedal moves to a change that moves the pedal. A value that the change names itself wins. */
  complete(values: Values, origin: string): Values {
    if (values.pedal === undefined || !Number.isFinite(values.pedal)) return values;
    const position = clamp(values.pedal, 0, 1);
    this.played = valuesAt(this.moving(values), position);
    // The pedal may have been moved or unplugged since that was stored.
    if (origin === 'state') return values;
    this.position = position;
    return { ...this.played, ...values };
  }

  /** Takes up a recalled sweep, and returns the recalled values as they are with the pedal where it is. */
  recall(values: Values, sweep = NO_SWEEP): Values {
    this.sweep = sweep;
    const pedal = values.pedal ?? this.position;
    if (pedal === undefined || !isSweep(sweep)) return values;
    return { ...values, ...valuesAt(sweep, pedal), pedal };
  }

  /** Whether the parameter is where the pedal put it, which is playing and not editing. */
  explains(name: ParameterName): boolean {
    return this.played[name] === this.get(name);
  }

  /**
   * Where the pedal would have to be for the present sound. That is where it is, unless a knob or a recall
   * has moved what it sweeps. Soft takeover, encoders and feedback go by this.
   */
  standing(): number {
    const position = this.position ?? this.get('pedal');
    const expected = valuesAt(this.moving(), position);
    for (const [parameter, ends] of sweptBy(this.moving())) {
      const value = this.get(parameter.name);
      if (value === expected[parameter.name] || ends[0] === ends[1]) continue;
      const [heel, toe, now] = [...ends, value].map((each) => toNormalised(parameter, each));
      return clamp((now - heel) / (toe - heel), 0, 1);
    }
    return position;
  }

  /** The sweep, or else the cutoff, unless a slot has the pedal for its source once `changes` are made. */
  private moving(changes: Values = {}): Sweep {
    if (isSweep(this.live)) return this.live;
    const isTaken = SLOTS.some(
      (slot) => (changes[`${slot}.source`] ?? this.get(`${slot}.source`)) === AS_SOURCE,
    );
    return isTaken ? NO_SWEEP : WHOLE_CUTOFF;
  }
}
