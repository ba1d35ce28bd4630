import type { Origin } from '../pedal/store.js';
import { spell, type ControlEvent } from './control.js';

export interface Sample {
  readonly value: number;
  readonly timeMs: number;
}

/** The most controls that are watched or remembered at once. */
export const MAX_CONTROLS = 1024;
const KEPT_SAMPLES = 6;

/** Tells one physical control from every other. */
export function identify({ origin, channel, control, argument }: ControlEvent): string {
  return `${origin}\n${channel ?? argument ?? 1} ${spell(control)}`;
}

export function timeOf({ timeMs }: ControlEvent): number {
  return timeMs ?? performance.now();
}

/** The last few values of each control, by which learn tells what kind of control it is. */
export class RecentValues {
  private readonly controls = new Map<string, { event: ControlEvent; samples: Sample[] }>();

  /** Returns the control's last values, which end with this one. The next call may change them. */
  add(event: ControlEvent): readonly Sample[] {
    const key = identify(event);
    const samples = this.controls.get(key)?.samples ?? [];
    if (samples.length === 0 && this.controls.size >= MAX_CONTROLS) this.controls.clear();
    if (samples.push({ value: event.value, timeMs: timeOf(event) }) > KEPT_SAMPLES) samples.shift();
    this.controls.set(key, { event, samples });
    return samples;
  }

  /** The last values of each control whose messages `fit`. */
  valuesOf(fit: (event: ControlEvent) => boolean): number[] {
    return [...this.controls.values()].flatMap(({ event, samples }) =>
      fit(event) ? samples.map(({ value }) => value) : [],
    );
  }

  /** A device may send its state again when it returns, and that is no second press. */
  forget(origin: Origin): void {
    for (const key of this.controls.keys()) if (key.startsWith(`${origin}\n`)) this.controls.delete(key);
  }
}
