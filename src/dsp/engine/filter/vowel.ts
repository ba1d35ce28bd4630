import { Response, Slot } from '../../../../build/engine/table';
import { FORMANT_GAINS, formantHz, formantWidth, UNSCALED_HZ } from '../../common/vowels';
import { Smoother, Domain } from '../core/bank';
import { setTwo, twoOf } from '../core/block';
import { Curve } from '../core/curve';
import { both, div, exp2, mul, mulAdd, sub } from '../core/pair';
import { Angle, Path } from '../core/path';
import { addTo, createSignal, Signal, takeShare } from '../core/signal';
import { Stage } from '../core/stage';
import { choiceOf } from '../core/targets';
import { LinearFilter } from './linear';
import { Taps } from './taps';

class Formant {
  readonly filter: LinearFilter = new LinearFilter();
  readonly taps: Taps;

  /** The two knobs are in octaves from UNSCALED_HZ. */
  constructor(
    readonly index: i32,
    readonly from: Smoother,
    readonly to: Smoother,
  ) {
    this.taps = new Taps().hold(0, FORMANT_GAINS[index], 0);
  }

  octavesOf(vowel: Slot): f64 {
    return Math.log(formantHz(choiceOf(vowel), this.index) / UNSCALED_HZ) / Math.LN2;
  }
}

/** Three band-passes side by side, while `response` is vowel. The circuit before them is then flat. */
export class Vowel extends Stage {
  private readonly formants: Formant[] = [];
  private readonly position: Smoother;
  private readonly overQ: Smoother;
  private readonly angle: Angle = new Angle();
  private readonly damping: Curve = new Curve();
  private readonly input: Signal = createSignal();
  private readonly output: Signal = createSignal();

  constructor(private readonly path: Path) {
    super();
    this.position = path.bank.row(Slot.vowelPosition);
    this.overQ = path.bank.row(Slot.q, Domain.reciprocal);
    for (let n = 0; n < FORMANT_GAINS.length; n++)
      this.formants.push(new Formant(n, path.bank.derived(), path.bank.derived()));
  }

  aim(): void {
    if (this.path.response.chosen !== i32(Response.vowel)) return;
    for (let n = 0; n < this.formants.length; n++) {
      const formant = this.formants[n];
      formant.from.aim(formant.octavesOf(Slot.vowelFrom));
      formant.to.aim(formant.octavesOf(Slot.vowelTo));
    }
    if (!this.awake) this.reset();
  }

  reset(): void {
    this.awake = this.path.response.chosen === i32(Response.vowel);
    for (let n = 0; n < this.formants.length; n++) {
      this.formants[n].filter.reset();
      this.formants[n].from.jump();
      this.formants[n].to.jump();
    }
  }

  run(frames: i32): void {
    takeShare(this.input, this.path.wet, this.path.response.shares[Response.vowel], frames);
    for (let n = 0; n < this.formants.length; n++) {
      const formant = this.formants[n];
      this.tune(formant, frames);
      formant.filter.run(this.output, this.input, this.angle, this.damping, formant.taps, frames);
      addTo(this.path.wet, this.output, frames);
    }
  }

  settle(): void {
    const response = this.path.response;
    let rings = response.moves || response.chosen === i32(Response.vowel);
    for (let n = 0; n < this.formants.length; n++) {
      this.formants[n].filter.settle();
      if (!this.formants[n].filter.isSilent) rings = true;
    }
    this.awake = rings;
  }

  private tune(formant: Formant, frames: i32): void {
    const scaled = this.path.angle;
    const angle = this.angle;
    const glides = this.position.moves || formant.from.moves || formant.to.moves;
    const damping = this.damping.begin(glides || this.overQ.moves);
    const width = both(formantWidth(formant.index) / UNSCALED_HZ);
    angle.moves = glides || scaled.moves;
    angle.part(scaled.differ);
    for (let i = 0; i < frames; i += 2) {
      const from = twoOf(formant.from.values, i);
      const ratio = exp2(
        mulAdd(sub(twoOf(formant.to.values, i), from), twoOf(this.position.values, i), from),
      );
      setTwo(angle.left, i, mul(twoOf(scaled.left, i), ratio));
      setTwo(angle.right, i, mul(twoOf(scaled.right, i), ratio));
      setTwo(damping, i, div(mul(width, twoOf(this.overQ.values, i)), ratio));
    }
  }
}
