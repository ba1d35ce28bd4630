import { Filter2Routing, Response, Slot } from '../../../../build/engine/table';
import { Smoother, Domain } from '../core/bank';
import { setTwo, twoOf } from '../core/block';
import { Selector } from '../core/selector';
import { Curve } from '../core/curve';
import { exp2, mul } from '../core/pair';
import { Angle, Path } from '../core/path';
import { addTo, createSignal, multiply, scale, Signal, takeShare } from '../core/signal';
import { Stage } from '../core/stage';
import { choiceOf } from '../core/targets';
import { Align } from './driven/align';
import { LinearFilter } from './linear';
import { Shapes, Taps } from './taps';

/** Low-pass, band-pass, high-pass, notch and all-pass. */
const SHAPES: Shapes = { low: [1, 0, 0, 1, 1], band: [0, 1, 0, 0, -1], high: [0, 0, 1, 1, 1] };

/** A clean filter of two poles, after the first or beside it. Its input is what fades, and it sleeps once it has rung out. */
export class Filter2 extends Stage {
  private readonly filter: LinearFilter = new LinearFilter();
  private readonly routing: Selector = new Selector(3);
  private readonly response: Selector = new Selector(SHAPES.low.length);
  private readonly offset: Smoother;
  private readonly damping: Smoother;
  private readonly align: Align;
  private readonly taps: Taps = new Taps();
  private readonly angle: Angle = new Angle();
  private readonly besideShare: Curve = new Curve();
  private readonly beside: Signal = createSignal();
  private readonly signal: Signal = createSignal();

  constructor(private readonly path: Path) {
    super();
    this.offset = path.bank.row(Slot.filter2Offset);
    this.damping = path.bank.row(Slot.filter2Q, Domain.reciprocal);
    this.align = new Align(path);
  }

  aim(): void {
    const isVowel = choiceOf(Slot.response) === i32(Response.vowel);
    this.routing.aim(isVowel ? Filter2Routing.off : choiceOf(Slot.filter2Routing));
    this.response.aim(choiceOf(Slot.filter2Response));
    if (!this.awake) this.response.reset();
    if (!this.routing.isJust(Filter2Routing.off)) this.awake = true;
  }

  reset(): void {
    this.filter.reset();
    this.align.reset();
    this.routing.reset();
    this.response.reset();
    this.awake = !this.routing.isJust(Filter2Routing.off);
  }

  run(frames: i32): void {
    const path = this.path;
    const signal = this.signal;
    const parallel = this.routing.shares[Filter2Routing.parallel];
    this.routing.run(frames);
    this.response.run(frames);
    takeShare(signal, path.wet, this.routing.shares[Filter2Routing.series], frames);
    if (!parallel.isHeldAt(0)) {
      scale(this.beside, path.source, multiply(this.besideShare, parallel, path.share, frames), frames);
      this.align.run(this.beside, frames);
      addTo(signal, this.beside, frames);
    }
    this.taps.choose(this.response, SHAPES, frames);
    this.tune(frames);
    this.filter.run(signal, signal, this.angle, this.damping, this.taps, frames);
    addTo(path.wet, signal, frames);
  }

  settle(): void {
    this.filter.settle();
    this.align.settle();
    this.routing.settle();
    this.response.settle();
    if (this.routing.isJust(Filter2Routing.off) && this.filter.isSilent) this.reset();
  }

  private tune(frames: i32): void {
    const first = this.path.angle;
    const angle = this.angle;
    angle.moves = first.moves || this.offset.moves;
    angle.part(first.differ);
    for (let i = 0; i < frames; i += 2) {
      const ratio = exp2(twoOf(this.offset.values, i));
      setTwo(angle.left, i, mul(twoOf(first.left, i), ratio));
      setTwo(angle.right, i, mul(twoOf(first.right, i), ratio));
    }
  }
}
