import { Slot } from '../../../../build/engine/table';
import { Ramp } from '../core/ramp';
import { blend, createSignal, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { isOn } from '../core/targets';

const FADE_MS: f64 = 20;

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

/** To the input. */
export class Bypass extends Switch {
  aim(): void {
    this.fade.up = isOn(Slot.bypass);
  }
}

/** To silence, while `mute` or `tuner` is on. */
export class Mute extends Switch {
  constructor(output: Signal) {
    super(output, createSignal());
  }

  aim(): void {
    this.fade.up = isOn(Slot.mute) || isOn(Slot.tuner);
  }
}
