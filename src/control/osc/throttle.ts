import { LIMITS } from './limits.js';

const PER_MS = LIMITS.messagesPerSecond / 1000;
const DRAIN_MS = 10;

/**
 * Holds all senders together to the stated rate. Past it only the latest message for each key waits,
 * so that a flood can neither pile up delay nor lose a knob's final position.
 */
export class Throttle {
  /** How many messages gave way to later ones. */
  skipped = 0;
  private credit: number = LIMITS.burst;
  private creditedMs = performance.now();
  private readonly backlog = new Map<string, { cost: number; run(): void }>();
  private timer?: NodeJS.Timeout;

  submit(key: string, cost: number, run: () => void): void {
    if (this.backlog.size === 0 && this.spend(cost)) return run();
    if (this.backlog.delete(key)) this.skipped++;
    this.backlog.set(key, { cost, run });
    if (this.backlog.size > LIMITS.backlog) {
      const [oldest] = this.backlog.keys();
      this.backlog.delete(oldest);
      this.skipped++;
    }
    this.timer ??= setTimeout(() => this.drain(), DRAIN_MS);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private spend(cost: number): boolean {
    const nowMs = performance.now();
    this.credit = Math.min(LIMITS.burst, this.credit + (nowMs - this.creditedMs) * PER_MS);
    this.creditedMs = nowMs;
    if (this.credit < cost) return false;
    this.credit -= cost;
    return true;
  }

  private drain(): void {
    for (const [key, waiting] of this.backlog) {
      if (!this.spend(waiting.cost)) break;
      this.backlog.delete(key);
      waiting.run();
    }
    this.timer = this.backlog.size > 0 ? setTimeout(() => this.drain(), DRAIN_MS) : undefined;
  }
}
