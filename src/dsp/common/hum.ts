/** Tells a note from the hum and hiss of an instrument at rest. */

/** −55 dBFS RMS, after `trim`. */
const QUIETEST_POWER = Math.pow(10, -5.5);
/** −38 dBFS RMS, before `trim`, which would otherwise lift hum over it. */
const LOUDEST_HUM_POWER = Math.pow(10, -3.8);
/** −47 dBFS RMS. Below it, hiss can make hum seem a semitone higher or lower for a moment. */
const BLURRED_POWER = Math.pow(10, -4.7);
const BLURRED_LOWEST_HZ = 45;
const BLURRED_HIGHEST_HZ = 66;
/** Hum with this many times less power than a string can still give the two a longer period, a low note's. */
const MASKING_POWER = 20;
const MIXED_HIGHEST_HZ = 260;
/** The first three harmonics of both mains. Each is at least 30 cents from a note that is in tune. */
const MAINS_HZ: number[] = [50, 100, 150, 60, 120, 180];
const MAINS_TOLERANCE = 0.012;

/** Write `power` and `hz`, then ask. */
export class Hum {
  /** The mean square of the input. */
  power: number = 0;
  hz: number = 0;
  /** Below this the input counts as silent. */
  quietestPower: number = 0;

  setTrim(trimDb: number): void {
    this.quietestPower = QUIETEST_POWER * Math.pow(10, -trimDb / 10);
  }

  get isSilent(): boolean {
    return this.power < this.quietestPower;
  }

  /** Whether a string and hum together could repeat at this pitch. */
  get mayBeMixed(): boolean {
    return this.power < MASKING_POWER * LOUDEST_HUM_POWER && this.hz < MIXED_HIGHEST_HZ;
  }

  /** Whether only a long look can tell this from hum. */
  get isNearHum(): boolean {
    const blurred = this.power < BLURRED_POWER;
    const above = this.hz > BLURRED_LOWEST_HZ;
    return this.hz < BLURRED_HIGHEST_HZ && above && blurred;
  }

  get isHum(): boolean {
    if (this.power >= LOUDEST_HUM_POWER) return false;
    for (let i = 0; i < MAINS_HZ.length; i++) {
      if (Math.abs(this.hz / MAINS_HZ[i] - 1) < MAINS_TOLERANCE) return true;
    }
    return false;
  }
}
