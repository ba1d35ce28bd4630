import { LIMITS, OscRefusal } from '../limits.js';

const SECONDS_1900_TO_1970 = 2_208_988_800;

interface Scheduled {
  timeTag: number;
  host: string;
  /** On the monotonic clock: a Pi has no battery, so its date may leap while a message waits. */
  dueMs: number;
  run(): void;
}

/** How far ahead of this host's clock a time tag is. Tags start again from 0 in 2036. */
export function secondsUntil(timeTag: number, nowMs = Date.now()): number {
  return timeTag - ((nowMs / 1000 + SECONDS_1900_TO_1970) % 2 ** 32);
}

/** Holds messages until their time tags. Equal tags keep their order of arrival. */
export class Schedule {
  private readonly queue: Scheduled[] = [];
  private timer?: NodeJS.Timeout;

  /** Throws an OscRefusal unless there is room for all of these tags, each of them in the future. */
  check(timeTags: number[]): void {
    if (timeTags.some((timeTag) => secondsUntil(timeTag) > LIMITS.horizonSeconds)) {
      const remedy = 'Set both clocks, or write timetags = false under [osc]';
      throw new OscRefusal(`its time tag is over ${LIMITS.horizonSeconds} s ahead of this host. ${remedy}`);
    }
    if (this.queue.length + timeTags.length > LIMITS.scheduledMessages) {
      throw new OscRefusal(`no more than ${LIMITS.scheduledMessages} messages may wait for their time`);
    }
  }

  add(timeTag: number, host: string, run: () => void): void {
    const place = this.queue.findLastIndex((entry) => entry.timeTag <= timeTag) + 1;
    this.queue.splice(place, 0, {
      timeTag,
      host,
      dueMs: performance.now() + secondsUntil(timeTag) * 1000,
      run,
    });
    if (place === 0) this.arm();
  }

  /** Runs at once, in their order, the messages of these hosts. */
  hurry(isHurried: (host: string) => boolean): void {
    for (const entry of this.queue.splice(0)) {
      if (isHurried(entry.host)) entry.run();
      else this.queue.push(entry);
    }
    this.arm();
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private arm(): void {
    clearTimeout(this.timer);
    if (this.queue.length === 0) return;
    const waitMs = Math.max(0, Math.ceil(this.queue[0].dueMs - performance.now()));
    this.timer = setTimeout(() => this.runDue(), waitMs);
  }

  private runDue(): void {
    const nowMs = performance.now();
    const lastDue = this.queue.findLast(({ dueMs }) => dueMs <= nowMs)?.timeTag ?? -1;
    // Going by the tag keeps the messages of one bundle together.
    const count = this.queue.findLastIndex(({ timeTag }) => timeTag <= lastDue) + 1;
    for (const entry of this.queue.splice(0, count)) entry.run();
    this.arm();
  }
}
