import { Block, createBlock } from '../core/block';
import { flush, poleOf, pullOf } from '../core/maths';
import { Signal } from '../core/signal';
import { rate } from '../core/stream';
import { Loudest } from '../sources/loudest';

const DC_HZ: f64 = 15;
/** The mean is taken over a cycle of the lowest note, in this many pieces. A plain mean ends when the note does. */
const WINDOW_MS: f64 = 24;
const PIECES: i32 = 24;
/** The oldest pieces do not count while they have less than this share of the loudest, or an attack would be slow. */
const BEFORE_THE_NOTE: f64 = 0.01;
/** The result follows a rise quickly, and a fall so slowly that it does not ride the wave. */
const RISE_MS: f64 = 1.5;
const FALL_MS: f64 = 9;

/** The instrument as the voices hear it: its loudest channel, and how loud that is in each frame. */
export class Touch {
  readonly samples: Block = createBlock();
  readonly rms: Block = createBlock();
  /** The last of `rms`. */
  level: f64 = 0;
  private dc: f64 = 0;
  private mean: f64 = 0;
  private piece: i32 = 0;
  private filled: i32 = 0;
  private readonly loudest: Loudest;
  private readonly energies: StaticArray<f64> = new StaticArray<f64>(PIECES);
  private readonly pieceFrames: i32 = max(1, i32((WINDOW_MS * rate) / (1000 * PIECES)));
  private readonly dcPull: f64 = pullOf(DC_HZ, rate);
  private readonly rise: f64 = 1 - poleOf(RISE_MS);
  private readonly fall: f64 = 1 - poleOf(FALL_MS);

  constructor(input: Signal) {
    this.loudest = new Loudest(input);
  }

  reset(): void {
    this.dc = this.mean = this.level = this.piece = this.filled = 0;
    this.energies.fill(0);
    this.loudest.reset();
  }

  run(frames: i32): void {
    const heard = this.loudest.read(frames);
    for (let i = 0; i < frames; i++) {
      const x = heard[i] - this.dc;
      this.dc += this.dcPull * x;
      this.samples[i] = x;
      this.energies[this.piece] += x * x;
      if (++this.filled === this.pieceFrames) this.endPiece();
      this.rms[i] = this.level += (this.mean - this.level) * (this.mean > this.level ? this.rise : this.fall);
    }
  }

  settle(): void {
    this.loudest.settle();
    this.dc = flush(this.dc);
    this.level = flush(this.level);
  }

  private endPiece(): void {
    let sum: f64 = 0;
    let count = 0;
    let loudest: f64 = 0;
    for (let n = 0; n < PIECES; n++) loudest = max(loudest, this.energies[n]);
    for (let n = 1; n <= PIECES; n++) {
      const energy = this.energies[(this.piece + n) % PIECES];
      if (count > 0 || energy >= BEFORE_THE_NOTE * loudest) count++;
      sum += energy;
    }
    this.mean = sqrt(sum / (count * this.pieceFrames));
    this.piece = (this.piece + 1) % PIECES;
    this.energies[this.piece] = this.filled = 0;
  }
}
