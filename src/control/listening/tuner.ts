import { Listeners } from '../../base/listeners.js';
import { Hum } from '../../dsp/common/hum.js';
import type { AudioMonitor } from '../pedal/audio-status.js';
import type { TunerReading } from '../pedal/listening-status.js';
import type { ParameterStore } from '../pedal/store.js';
import { FrequencyMeter, WINDOW_SECONDS } from './frequency.js';
import { nearestNote } from './note-names.js';
import { powerOf } from './tap.js';

const INTERVAL_MS = 50;
/** A reading stays this long after its note, so that the display does not flicker between plucks. */
const HOLD_MS = 1000;
/** Of the window's power. A note may decay within it. */
const LEAST_FIRST_QUARTER = 0.5;
const LEAST_LAST_QUARTER = 0.01;
const SAME_NOTE = 0.02;

interface HeardNote {
  hz: number;
  power: number;
  timeMs: number;
}

/** Reads the input on the main thread, and only while `tuner` is on or someone asks. */
export class Tuner {
  private readonly listeners = new Listeners();
  private readonly hum = new Hum();
  private meter: FrequencyMeter | undefined;
  private timer: NodeJS.Timeout | undefined;
  private heard: HeardNote | undefined;
  private measuredMs = -Infinity;

  constructor(
    private readonly store: ParameterStore,
    private readonly audio: Pick<AudioMonitor, 'tap'>,
  ) {
    store.onChange((name, value) => {
      if (name !== 'tuner') return;
      clearInterval(this.timer);
      if (value) this.timer = setInterval(() => this.tick(), INTERVAL_MS).unref();
    });
  }

  /** What the displays show: null while `tuner` is off or no note sounds. */
  get reading(): TunerReading | null {
    return this.store.get('tuner') ? this.held() : null;
  }

  /** Told of each measurement while `tuner` is on. Returns the function that ends the subscription. */
  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  /** The note that sounds, whether or not `tuner` is on. */
  listen(): TunerReading | null {
    if (performance.now() - this.measuredMs >= INTERVAL_MS / 2) this.measure();
    return this.held();
  }

  private tick(): void {
    this.listen();
    this.listeners.tell();
  }

  private held(): TunerReading | null {
    const { heard } = this;
    if (!heard || performance.now() - heard.timeMs > HOLD_MS) return null;
    return nearestNote(heard.hz, this.store.get('tuner.reference'));
  }

  private measure(): void {
    const { hum } = this;
    const { tap } = this.audio;
    this.measuredMs = performance.now();
    if (!tap) return;
    const samples = tap.latest('input', WINDOW_SECONDS * tap.rate);
    const power = powerOf(samples);
    hum.setTrim(this.store.get('trim'));
    hum.power = power;
    if (hum.isSilent || !isFilled(samples, power)) return;
    if (this.meter?.inputRate !== tap.rate) this.meter = new FrequencyMeter(tap.rate);
    const hz = this.stringIn(samples, this.meter);
    if (hz === undefined) return;
    this.heard = { hz: this.jumpedAnOctave(hz, power) ? hz / 2 : hz, power, timeMs: this.measuredMs };
  }

  /**
   * A quiet note must still be there without the hum. Taking that out also weakens some of the string's partials, so
   * what is left counts only if it is the note of the whole input, or the one that was just heard.
   */
  private stringIn(samples: Float64Array, meter: FrequencyMeter): number | undefined {
    const { hum } = this;
    const whole = meter.measure(samples);
    hum.hz = whole ?? 0;
    if (hum.isHum) return undefined;
    if (!hum.mayBeMixed) return whole;
    const hz = meter.measure(withoutMains(samples, meter.inputRate));
    const agrees = (other = 0): boolean => hz !== undefined && Math.abs(other / hz - 1) < SAME_NOTE;
    return agrees(whole) || agrees(this.justHeard?.hz) ? hz : undefined;
  }

  private get justHeard(): HeardNote | undefined {
    return this.heard && this.measuredMs - this.heard.timeMs <= 3 * INTERVAL_MS ? this.heard : undefined;
  }

  /** A dying string may lose its fundamental first. It is still the same note. */
  private jumpedAnOctave(hz: number, power: number): boolean {
    const heard = this.justHeard;
    return heard !== undefined && Math.abs(hz / heard.hz - 2) < 0.01 && power < 0.98 * heard.power;
  }
}

/** Takes from each sample the one a cycle of the mains before, at 50 Hz and at 60. No partial changes its pitch. */
function withoutMains(samples: Float64Array, rate: number): Float64Array {
  return [50, 60].reduce((left, hz) => {
    const cycle = Math.round(rate / hz);
    return left.subarray(cycle).map((x, i) => x - left[i]);
  }, samples);
}

/** A window that the note fills only in part reads false. */
function isFilled(samples: Float64Array, power: number): boolean {
  const quarter = samples.length >> 2;
  const [first, last] = [samples.subarray(0, quarter), samples.subarray(-quarter)].map(varianceOf);
  return first > LEAST_FIRST_QUARTER * power && last > LEAST_LAST_QUARTER * power;
}

function varianceOf(samples: Float64Array): number {
  return powerOf(samples) - (samples.reduce((sum, x) => sum + x, 0) / samples.length) ** 2;
}
