import { PARAMETERS } from '../../dsp/parameters/table.js';
import { SLOT, SLOT_COUNT } from '../../dsp/parameters/targets.js';

/** Well under the default `smoothing`, which rounds off what steps are left. */
const TICK_MS = 3;

const CONTINUOUS_SLOTS = new Set(PARAMETERS.flatMap(({ name, choices }) => (choices ? [] : [SLOT[name]])));

interface Glide {
  readonly from: number;
  readonly startMs: number;
  readonly durationMs: number;
}

/**
 * Stands between the store and the audio thread, and leads the sound from one value to the next where a
 * change asks for that. The store has the new value at once, so the status, feedback and presets stay exact.
 */
export class Glides {
  private readonly goals = new Float64Array(SLOT_COUNT);
  private readonly heard = new Float64Array(SLOT_COUNT);
  private readonly bySlot = new Map<number, Glide>();
  private durationMs = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly send: (targets: Float64Array) => void) {}

  /** Every parameter that `change` moves, directly or through a sweep, takes this long to arrive. */
  over(durationMs: number, change: () => void): void {
    this.durationMs = durationMs;
    try {
      change();
    } finally {
      this.durationMs = 0;
    }
  }

  /** Any other change is passed on at once, and ends the glide of its parameter. A recall ends them all. */
  publish(targets: Float64Array): void {
    const { goals, heard, bySlot, durationMs } = this;
    if (targets[SLOT.recalls] !== goals[SLOT.recalls]) bySlot.clear();
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      if (targets[slot] === goals[slot]) continue;
      if (durationMs > 0 && CONTINUOUS_SLOTS.has(slot))
        bySlot.set(slot, { from: heard[slot], startMs: performance.now(), durationMs });
      else bySlot.delete(slot);
    }
    goals.set(targets);
    this.advance();
  }

  private advance(): void {
    const { goals, heard, bySlot } = this;
    heard.set(goals);
    for (const [slot, { from, startMs, durationMs }] of bySlot) {
      const share = (performance.now() - startMs) / durationMs;
      if (share < 1) heard[slot] = from + (goals[slot] - from) * share;
      else bySlot.delete(slot);
    }
    this.send(heard);
    if (bySlot.size === 0) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.advance();
    }, TICK_MS).unref();
  }
}
