import { Slot } from '../../../build/engine/table';
import { Curve } from './core/curve';
import { Path } from './core/path';
import { Ramp } from './core/ramp';
import { addTo, copy, scale, Signal } from './core/signal';
import { Series, Stage } from './core/stage';
import { target } from './core/targets';

const RECALL_MS: f64 = 50;

/** All that a preset sets: the stages on one path. */
export class Sound extends Series {
  constructor(
    readonly path: Path,
    stages: Stage[],
  ) {
    super(stages);
  }
}

/**
 * A preset starts a fresh sound and crossfades to it. Gliding there would pass through sounds that neither preset
 * has: from a high q and a low band to their opposites lies a loud peak. The new sound fades in ahead of its filter,
 * which a sudden start would set ringing.
 */
export class SoundPair extends Stage {
  private readonly fade: Ramp = new Ramp(RECALL_MS);
  private readonly whole: Curve = new Curve().hold(1);
  private readonly rest: Curve = new Curve();
  private fading: bool = false;
  private recalls: f64 = NaN;

  constructor(
    public current: Sound,
    private leaving: Sound,
    private readonly output: Signal,
  ) {
    super();
  }

  aim(): void {
    if (target(Slot.recalls) === this.recalls) this.current.aim();
    // A second recall waits for the end of the first.
    else if (!this.fading) this.recall();
  }

  reset(): void {
    this.recall();
    this.endFade();
  }

  run(frames: i32): void {
    if (this.fading) this.fade.run(frames);
    this.current.run(frames);
    copy(this.output, this.current.path.wet, frames);
    if (!this.fading) return;
    const leaving = this.leaving.path.wet;
    this.leaving.run(frames);
    const rest = this.rest.begin(true);
    for (let i = 0; i < frames; i++) rest[i] = 1 - this.fade.at(i);
    scale(leaving, leaving, this.rest, frames);
    addTo(this.output, leaving, frames);
  }

  settle(): void {
    this.current.settle();
    if (!this.fading) return;
    this.leaving.settle();
    if (!this.fade.isUp) return;
    this.endFade();
    this.aim();
  }

  private recall(): void {
    const fresh = this.leaving;
    this.leaving = this.current;
    this.leaving.path.leaving = true;
    this.leaving.path.bank.setSmoothing(target(Slot.smoothing));
    this.current = fresh;
    this.recalls = target(Slot.recalls);
    this.fading = true;
    this.fade.reset(false);
    this.fade.up = true;
    fresh.path.leaving = false;
    fresh.path.share = this.fade;
    fresh.aim();
    fresh.reset();
  }

  private endFade(): void {
    this.fading = false;
    this.current.path.share = this.whole;
  }
}
