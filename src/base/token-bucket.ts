/** A token bucket: a steady rate, and `burst` at once. */
export class TokenBucket {
  private tokens: number;
  private filledAtMs = performance.now();

  constructor(
    private readonly perSecond: number,
    private readonly burst = 2 * perSecond,
  ) {
    this.tokens = burst;
  }

  /** Whether there is enough left for `cost`. If so, it is spent. */
  take(cost = 1): boolean {
    const nowMs = performance.now();
    this.tokens = Math.min(this.burst, this.tokens + ((nowMs - this.filledAtMs) / 1000) * this.perSecond);
    this.filledAtMs = nowMs;
    if (this.tokens < cost) return false;
    this.tokens -= cost;
    return true;
  }
}
