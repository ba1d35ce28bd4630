import { findKnob } from '../../dsp/parameters/knobs.js';
import { Failure } from '../../base/errors.js';
import { isAddress, KINDS, spell, type ControlEvent } from './control.js';
import { Gesture } from './gesture.js';
import type { Mapping } from './mapping.js';
import { MAX_OSC_TRAVEL } from './schema.js';

/** A control that has rested this long has shown all of its travel. */
const SETTLE_MS = 1500;
/** The most controls that are watched or remembered at once. */
export const MAX_CONTROLS = 1024;

/** Tells one physical control from every other. */
export function identify({ origin, channel, control, argument }: ControlEvent): string {
  return `${origin} ${channel ?? argument ?? 1} ${spell(control)}`;
}

/** One round of learn: waits for a control that really moves, then follows it until it rests. */
export class Learner {
  private readonly gestures = new Map<string, Gesture>();
  private chosen: Gesture | undefined;
  private settling: NodeJS.Timeout | undefined;
  private readonly deadline: NodeJS.Timeout;
  private readonly takesKeys: boolean;

  /** `done` is called once. */
  constructor(
    readonly target: string,
    private readonly timeoutMs: number,
    private readonly done: (result: Mapping | Failure) => void,
  ) {
    this.takesKeys = (findKnob(target)?.parameter.curve ?? 'switch') === 'switch';
    this.deadline = setTimeout(() => this.end(this.result() ?? this.timedOut()), timeoutMs);
  }

  /** Keys and program changes go on playing while a knob is being learned. */
  wants({ control, value, relative, learnable }: ControlEvent): boolean {
    if (learnable === false) return false;
    const { kind } = control;
    if (KINDS[kind].pressed) return this.takesKeys;
    if (kind === 'osc') return isAddress(control.address) && Math.abs(value) <= MAX_OSC_TRAVEL;
    return kind !== 'velocity' && !relative;
  }

  /** Takes the readings of one message, the likeliest first, and says what became of it. */
  hear([event, ...unlikely]: readonly ControlEvent[], resting?: number): string {
    // The first byte of a 14-bit control looked like a 7-bit one until the second arrived.
    for (const other of unlikely) this.gestures.delete(identify(other));
    const known = this.gestures.get(identify(event));
    const gesture = known ?? new Gesture(event, resting);
    if (this.gestures.size < MAX_CONTROLS) this.gestures.set(identify(event), gesture);
    const moving = known ? known.add(event.value) : true;

    if (!this.chosen?.moved && gesture.moved) this.choose(gesture);
    else if (this.chosen ? this.chosen === gesture && moving : !known && gesture.jumped) this.settle();
    const likely = this.chosen ? this.chosen === gesture : gesture.jumped;
    return likely
      ? `learning it for ${this.target}`
      : `not learned for ${this.target}: it has not moved enough, or another moved first`;
  }

  end(result: Mapping | Failure): void {
    clearTimeout(this.settling);
    clearTimeout(this.deadline);
    this.done(result);
  }

  private choose(gesture: Gesture): void {
    this.chosen = gesture;
    this.settle();
  }

  private settle(): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      const mapping = this.result();
      if (mapping) this.end(mapping);
    }, SETTLE_MS);
  }

  private result(): Mapping | undefined {
    return (this.chosen ?? [...this.gestures.values()].find(({ jumped }) => jumped))?.toMapping(this.target);
  }

  private timedOut(): Failure {
    const remedy =
      this.gestures.size > 0
        ? 'Messages arrived, but only small changes. Move the control from end to end.'
        : '`sallen status` shows which controllers are connected, and the last message.';
    return new Failure(`No control moved within ${this.timeoutMs / 1000} s. ${remedy}`);
  }
}
