import { TokenBucket } from '../../../base/token-bucket.js';
import { LIMITS } from '../limits.js';

const DRAIN_MS = 10;

/**
 * Holds all senders together to the stated rate. Past it only the latest message for each key waits,
 * so that a flood can neither pile up delay nor lose a knob's final position.
 */
export class Throttle {
  /** How many messages gave way to later ones. */
  skipped = 0;
  private readonly bucket = new TokenBucket(LIMITS.messagesPerSecond, LIMITS.burst);
  /** Oldest first. Not a Map, whose churn under a flood would fill V8's old generation with garbage. */
  private readonly backlog: { key: string; cost: number; run(): void }[] = [];
  private timer?: NodeJS.Timeout;

  submit(key: string, cost: number, run: () => void): void {
    const { backlog } = this;
    if (backlog.length === 0 && this.bucket.take(cost)) return run();
    const earlier = backlog.findIndex((waiting) => waiting.key === key);
    if (earlier >= 0 || backlog.length === LIMITS.backlog) {
      backlog.splice(Math.max(earlier, 0), 1);
      this.skipped++;
    }
    backlog.push({ key, cost, run });
    this.timer ??= setTimeout(() => this.drain(), DRAIN_MS);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private drain(): void {
    const { backlog } = this;
    while (backlog.length > 0 && this.bucket.take(backlog[0].cost)) backlog.shift()?.run();
    this.timer = backlog.length > 0 ? setTimeout(() => this.drain(), DRAIN_MS) : undefined;
  }
}
