import { BLOCK } from '../../block.js';
import type { Smoother } from '../../smoother.js';
import { LEAST_DAMPING, type Setting } from '../filter.js';

const PATIENCE_SECONDS = 60;
/** −50 dBFS: above the hum of an open input, and below quiet playing. */
const PLAYED = 10 ** (-50 / 20);

/**
 * Ends an oscillation when nobody has played or moved the filter's knobs for a minute, since the instrument or
 * the controller may have been unplugged. The next note or movement starts it again. A file sings on.
 */
export class HowlGuard {
  private readonly patienceBlocks: number;
  private idleBlocks = 0;
  private offline = false;
  /** The damping that the knobs ask for. */
  private asked = NaN;
  /** A sum that changes when one of the knobs moves, or a key does. */
  private knobs = NaN;
  private threshold = NaN;

  constructor(
    rate: number,
    private readonly damping: Smoother,
  ) {
    this.patienceBlocks = Math.ceil((PATIENCE_SECONDS * rate) / BLOCK);
  }

  /** Call once the damping has its target. */
  setTargets({ cutoffHz, q, mode, band, driveDb, trimDb, regen, keyDown, offline }: Setting): void {
    const knobs = cutoffHz + q + mode + band + driveDb + regen + (keyDown ? 1 : 0);
    if (knobs !== this.knobs) this.idleBlocks = 0;
    this.knobs = knobs;
    this.offline = offline;
    this.threshold = PLAYED * 10 ** (-trimDb / 20);
    this.asked = this.damping.target;
    this.steer();
  }

  reset(): void {
    this.idleBlocks = 0;
    this.steer();
  }

  listen(samples: Float64Array[], frames: number): void {
    const { threshold } = this;
    for (let c = 0; c < samples.length; c++) {
      for (let i = 0; i < frames && this.idleBlocks > 0; i++) {
        if (Math.abs(samples[c][i]) > threshold) this.idleBlocks = 0;
      }
    }
  }

  settle(): void {
    if (!this.offline) this.idleBlocks = Math.min(this.idleBlocks + 1, this.patienceBlocks);
    this.steer();
  }

  private steer(): void {
    const { asked } = this;
    const held = Math.max(asked, LEAST_DAMPING);
    this.damping.target = this.idleBlocks === this.patienceBlocks ? held : asked;
  }
}
