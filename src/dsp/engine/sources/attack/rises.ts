import { Block } from '../../core/block';
import { TINY } from '../../core/maths';
import { Bands, Quad, QUADS } from './bands';

/** The peaks of the last hops are held against those before, which must span the cycle of a low note. */
const NOW_HOPS: i32 = 5;
const PAST_HOPS: i32 = 26;
const ROWS: i32 = 32;
/** A band votes, with at most 1, for rising by more than this factor and these floors. */
const RISE: f64 = 1.35;
const FLOOR: f64 = 0.00003;
const FLOOR_OF_SUM: f64 = 0.0007;
/** The least sum of the bands' peaks, at a gain of 1. */
const QUIETEST: f64 = 0.002;
/** The votes that it takes. A restless sound, such as a chord that beats, needs more. */
const VOTES: f64 = 1.2;
const VOTES_PER_USUAL: f64 = 2;
const USUAL_HOPS: f64 = 25;
/** Stopping a string clicks too. So unless the input grows, some of it must be left after a wait. */
const GROWTH: f64 = 1.2;
const WAIT_HOPS: i32 = 8;
const LEFT: f64 = 0.03;

/** Hears the attack of a note as a sudden rise in several bands. */
export class Rises {
  private readonly bands: Bands = new Bands();
  /** Rings of each hop's peaks: of the bands, and of the whole input. */
  private readonly peaks: StaticArray<Quad> = new StaticArray<Quad>(ROWS * QUADS);
  private readonly swings: StaticArray<f64> = new StaticArray<f64>(ROWS);
  private readonly now: StaticArray<f32> = new StaticArray<f32>(4 * QUADS);
  private readonly past: StaticArray<f32> = new StaticArray<f32>(4 * QUADS);
  private row: i32 = 0;
  private usual: f64 = 0;
  private waited: i32 = 0;

  reset(): void {
    this.bands.reset();
    for (let n = 0; n < this.peaks.length; n++) this.peaks[n] = f32x4.splat(0);
    this.swings.fill(0);
    this.usual = this.waited = 0;
  }

  take(input: Block, start: i32, end: i32): void {
    this.bands.run(input, start, end);
    let swing = this.swings[this.row];
    for (let i = start; i < end; i++) if (abs(input[i]) > swing) swing = abs(input[i]);
    this.swings[this.row] = swing;
  }

  /** Ends a hop, and returns whether it had an attack. */
  step(gain: f64): bool {
    const isWaiting = this.isRising(gain) || this.waited > 0;
    const swing = isWaiting ? this.swingOf(0, 2) : 0;
    const before = isWaiting ? this.swingOf(NOW_HOPS, NOW_HOPS + PAST_HOPS) : 0;
    const isDecided = isWaiting && (++this.waited >= WAIT_HOPS || swing > GROWTH * before);
    if (isDecided) this.waited = 0;
    this.row = (this.row + 1) % ROWS;
    this.swings[this.row] = 0;
    return isDecided && swing > LEFT * before;
  }

  private isRising(gain: f64): bool {
    const now = this.now;
    const past = this.past;
    for (let q = 0; q < QUADS; q++) {
      this.peaks[this.row * QUADS + q] = this.bands.take(q);
      changetype<StaticArray<Quad>>(now)[q] = this.peaksOf(q, 0, NOW_HOPS);
      changetype<StaticArray<Quad>>(past)[q] = this.peaksOf(q, NOW_HOPS, NOW_HOPS + PAST_HOPS);
    }
    let sum: f64 = 0;
    let floor = FLOOR / gain;
    for (let b = 0; b < now.length; b++) {
      sum += now[b];
      floor += FLOOR_OF_SUM * past[b];
    }
    let votes: f64 = 0;
    for (let b = 0; b < now.length; b++) votes += max(0, 1 - (RISE * past[b] + floor) / (now[b] + TINY));
    const needed = VOTES + VOTES_PER_USUAL * this.usual;
    this.usual += (votes - this.usual) / USUAL_HOPS + TINY;
    return votes > needed && sum * gain > QUIETEST;
  }

  /** Here and below, `from` and `to` count hops back. */
  private peaksOf(q: i32, from: i32, to: i32): Quad {
    let peaks = f32x4.splat(0);
    for (let n = from; n < to; n++)
      peaks = f32x4.pmax(peaks, this.peaks[((this.row - n) & (ROWS - 1)) * QUADS + q]);
    return peaks;
  }

  private swingOf(from: i32, to: i32): f64 {
    let swing: f64 = 0;
    for (let n = from; n < to; n++) swing = max(swing, this.swings[(this.row - n) & (ROWS - 1)]);
    return swing;
  }
}
