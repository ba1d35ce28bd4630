import { Curve } from './curve';
import { clamp, ease } from './maths';
import { rate } from './stream';

/** An S-shaped fade between 0 and 1. Unlike a knob it ends, exactly and on time. */
export class Ramp extends Curve {
  /** Which end it is heading for. It may turn round half-way. */
  up: bool = false;
  private position: f64 = 0;

  constructor(private readonly durationMs: f64) {
    super();
  }

  get isDown(): bool {
    return this.position === 0 && !this.up;
  }

  get isUp(): bool {
    return this.position === 1 && this.up;
  }

  reset(up: bool): void {
    this.up = up;
    this.position = up ? 1 : 0;
  }

  run(frames: i32): Curve {
    const step: f64 = (this.up ? 1000 : -1000) / (this.durationMs * rate);
    if (this.isDown || this.isUp)
      return this.moves || this.at(0) !== this.position ? this.hold(this.position) : this;
    const values = this.begin(true);
    for (let i = 0; i < frames; i++) {
      this.position = clamp(this.position + step, 0, 1);
      values[i] = ease(this.position);
    }
    return this;
  }
}
