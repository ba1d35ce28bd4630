import { TokenBucket } from '../../../base/token-bucket.js';
import { LIMITS } from '../limits.js';

const DRAIN_MS = 10;

/** Each kind has its own room in the backlog, so that a flood of junk cannot push out a knob's last value. */
export type BacklogKind = keyof typeof LIMITS.backlog;

/**
 * Holds all senders together to the stated rate. Past it only the latest message for each key waits,
 * so that a flood can neither pile up delay nor lose a knob's final position.
 */
export class Throttle {
  /** How many messages gave way to later ones. */
  skipped = 0;
  private readonly bucket = new TokenBucket(LIMITS.messagesPerSecond, LIMITS.burst);
  /** Oldest first. Not a Map, whose churn under a flood would fill V8's old generation with garbage. */
  private readonly backlog: { key: string; kind: BacklogKind; cost: number; run(): void }[] = [];
  private readonly counts: Record<BacklogKind, number> = { control: 0, pattern: 0, other: 0 };
  private timer?: NodeJS.Timeout;

  submit(key: string, kind: BacklogKind, cost: number, run: () => void): void {
    const { backlog } = this;
    if (backlog.length === 0 && this.bucket.take(cost)) return run();
    let leaving = backlog.findLastIndex((waiting) => waiting.key === key);
    if (leaving < 0 && this.counts[kind] >= LIMITS.backlog[kind])
      leaving = backlog.findIndex((waiting) => waiting.kind === kind);
    if (leaving >= 0) {
      this.remove(leaving);
      this.skipped++;
    }
    backlog.push({ key, kind, cost, run });
    this.counts[kind]++;
    this.timer ??= setTimeout(() => this.drain(), DRAIN_MS);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private remove(index: number): { run(): void } {
    const [waiting] = this.backlog.splice(index, 1);
    this.counts[waiting.kind]--;
    return waiting;
  }

  private drain(): void {
    const { backlog } = this;
    while (backlog.length > 0 && this.bucket.take(backlog[0].cost)) this.remove(0).run();
    this.timer = backlog.length > 0 ? setTimeout(() => this.drain(), DRAIN_MS) : undefined;
  }
}
