import { Slot } from '../../../../build/engine/table';
import { Smoother, Domain } from '../core/bank';
import { Curve } from '../core/curve';
import { mul, sub } from '../core/pair';
import { Angle, Path } from '../core/path';
import { Ramp } from '../core/ramp';
import { addTo, createSignal, multiply, scale, Signal, takeShare } from '../core/signal';
import { Stage } from '../core/stage';
import { Align } from '../filter/driven/align';
import { LinearFilter } from '../filter/linear';
import { Taps } from '../filter/taps';

const FADE_MS: f64 = 30;

/**
 * Takes the lows from the dry signal, through a Linkwitz-Riley crossover of the fourth order. Its two halves add up to
 * an all-pass, so the output is allPass(wet) + level × lowPass(dry − wet), which is flat at any level if the filter is.
 */
export class Lows extends Stage {
  private readonly level: Smoother;
  private readonly cutoff: Smoother;
  private readonly align: Align;
  private readonly on: Ramp = new Ramp(FADE_MS);
  private readonly allPass: LinearFilter = new LinearFilter();
  private readonly firstLowPass: LinearFilter = new LinearFilter();
  private readonly secondLowPass: LinearFilter = new LinearFilter();
  private readonly allTaps: Taps = new Taps().hold(1, -1, 1);
  private readonly lowTaps: Taps = new Taps().hold(1, 0, 0);
  private readonly damping: Curve = new Curve().hold(Math.SQRT2);
  private readonly angle: Angle = new Angle();
  private readonly share: Curve = new Curve();
  private readonly wet: Signal = createSignal();
  private readonly lows: Signal = createSignal();

  constructor(private readonly path: Path) {
    super();
    this.level = path.bank.row(Slot.lowsLevel);
    this.cutoff = path.bank.row(Slot.lowsCutoff, Domain.angle);
    this.align = new Align(path);
    this.angle.left = this.angle.right = this.cutoff.values;
  }

  aim(): void {
    if (this.level.target > 0) this.on.up = this.awake = true;
  }

  reset(): void {
    this.awake = this.level.target > 0;
    this.on.reset(this.awake);
    this.align.reset();
    this.allPass.reset();
    this.firstLowPass.reset();
    this.secondLowPass.reset();
  }

  run(frames: i32): void {
    const path = this.path;
    const angle = this.angle;
    const lows = this.lows;
    const on = this.on.run(frames);
    angle.moves = this.cutoff.moves;
    takeShare(this.wet, path.wet, on, frames);
    scale(lows, path.dry, multiply(this.share, on, path.share, frames), frames);
    this.align.run(lows, frames);
    for (let p = 0; p < lows.length; p++)
      for (let i = 0; i < frames; i++)
        lows[p][i] = mul(sub(lows[p][i], this.wet[p][i]), this.level.bothAt(i));
    this.firstLowPass.run(lows, lows, angle, this.damping, this.lowTaps, frames);
    this.secondLowPass.run(lows, lows, angle, this.damping, this.lowTaps, frames);
    this.allPass.run(this.wet, this.wet, angle, this.damping, this.allTaps, frames);
    addTo(path.wet, this.wet, frames);
    addTo(path.wet, lows, frames);
  }

  settle(): void {
    this.align.settle();
    this.allPass.settle();
    this.firstLowPass.settle();
    this.secondLowPass.settle();
    if (this.level.isZero) this.on.up = false;
    if (this.on.isDown && this.allPass.isSilent && this.secondLowPass.isSilent) this.reset();
  }
}
