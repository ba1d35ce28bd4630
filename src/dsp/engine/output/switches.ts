import { Slot } from '../../../../build/engine/table';
import { Ramp } from '../core/ramp';
import { blend, createSignal, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { BLOCK, rate } from '../core/stream';
import { isOn, target } from '../core/targets';

const FADE_MS: f64 = 20;
/** A worn pedal does not quite return to 0, and trembles there by a step. */
const HEEL: f64 = 0.02;
const REST_SECONDS: f64 = 0.5;

/** Fades the output over to another signal, which it then equals exactly. */
class Switch extends Stage {
  protected readonly fade: Ramp = new Ramp(FADE_MS);

  constructor(
    private readonly output: Signal,
    private readonly other: Signal,
  ) {
    super();
  }

  reset(): void {
    this.fade.reset(this.fade.up);
  }

  run(frames: i32): void {
    if (!this.fade.isDown) blend(this.output, this.other, this.fade.run(frames), frames);
  }
}

/** To the input, while `bypass` is on or `autoengage` finds the pedal at rest. */
export class Bypass extends Switch {
  private switched: bool = false;
  private atHeel: bool = false;
  private heelFrames: f64 = 0;

  get rests(): bool {
    return this.heelFrames >= REST_SECONDS * rate;
  }

  get isOn(): bool {
    return this.fade.up;
  }

  aim(): void {
    this.switched = isOn(Slot.bypass);
    this.atHeel = isOn(Slot.autoengage) && target(Slot.pedal) <= HEEL;
    if (!this.atHeel) this.heelFrames = 0;
    this.fade.up = this.switched || this.rests;
    this.awake = this.atHeel || !this.fade.isDown;
  }

  reset(): void {
    this.heelFrames = 0;
    this.fade.reset(this.switched);
  }

  settle(): void {
    if (this.atHeel) this.heelFrames += BLOCK;
    this.fade.up = this.switched || this.rests;
  }
}

/** To silence, while `mute` or `tuner` is on. */
export class Mute extends Switch {
  constructor(output: Signal) {
    super(output, createSignal());
  }

  aim(): void {
    this.fade.up = isOn(Slot.mute) || isOn(Slot.tuner);
    this.awake = !this.fade.isDown;
  }
}
