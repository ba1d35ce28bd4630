/** Tells a note from the hum and hiss of an instrument at rest. */

import { SLOT } from '../parameters/targets.js';

/** −55 dBFS RMS, after `trim`. */
const QUIETEST_POWER = 10 ** -5.5;
/** −38 dBFS RMS, before `trim`, which would otherwise lift hum over it. */
const LOUDEST_HUM_POWER = 10 ** -3.8;
/** The first three harmonics of both mains. Each is at least 30 cents from a note that is in tune. */
const MAINS_HZ = Float64Array.of(50, 100, 150, 60, 120, 180);
const MAINS_TOLERANCE = 0.012;

/** Write `power` and `hz`, then ask. */
export class Gate {
  /** The mean square of the input. */
  power = NaN;
  hz = NaN;
  private quietestPower = NaN;

  setTargets(targets: Float64Array): void {
    this.quietestPower = QUIETEST_POWER * 10 ** (-targets[SLOT.trim] / 10);
  }

  get isSilent(): boolean {
    return this.power < this.quietestPower;
  }

  get isHum(): boolean {
    if (this.power > LOUDEST_HUM_POWER) return false;
    for (let i = 0; i < MAINS_HZ.length; i++) {
      if (Math.abs(this.hz / MAINS_HZ[i] - 1) < MAINS_TOLERANCE) return true;
    }
    return false;
  }
}
