/** The halves of one 14-bit value arrive within this time. Two hands on two knobs do not. */
const PAIR_MS = 10;

/**
 * Joins the two halves of a 14-bit value. MIDI 1.0 has the coarse half first, and it resets the fine one.
 * Some controllers send the fine half first, so the order is taken from which halves arrive together.
 */
export class Halves {
  /** Undefined until there has been a coarse half. */
  value: number | undefined;
  /** Both halves have been seen to arrive together. */
  isPaired = false;
  private fineFirst = false;
  private fine = 0;
  private last: 'coarse' | 'fine' | 'leading fine' | undefined;
  private lastAtMs = -Infinity;
  /** How long the last coarse half came after the message before it. */
  private leadMs = Infinity;

  takeCoarse(coarse: number, timeMs: number): void {
    this.leadMs = timeMs - this.lastAtMs;
    this.fineFirst = this.last === 'leading fine' && this.leadMs <= PAIR_MS;
    this.isPaired ||= this.fineFirst;
    this.value = (coarse << 7) | (this.fineFirst ? this.fine : 0);
    [this.last, this.lastAtMs] = ['coarse', timeMs];
  }

  takeFine(fine: number, timeMs: number): void {
    const gapMs = timeMs - this.lastAtMs;
    const isClose = gapMs <= PAIR_MS;
    // In a quick stream, a fine half belongs to the coarse one that is clearly nearer.
    const isNearer = 2 * gapMs + 1 < this.leadMs;
    const trails = this.last === 'coarse' ? isClose && (!this.fineFirst || isNearer) : isClose;
    this.isPaired ||= trails && this.last === 'coarse';
    this.fineFirst &&= this.last === 'coarse' && !trails;
    if (!this.fineFirst && this.value !== undefined) this.value = ((this.value >> 7) << 7) | fine;
    [this.fine, this.last, this.lastAtMs] = [fine, trails ? 'fine' : 'leading fine', timeMs];
  }
}
