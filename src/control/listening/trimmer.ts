import { Failure, messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import type { AudioMonitor } from '../pedal/audio-status.js';
import type { Trimming, TrimResult } from '../pedal/listening-status.js';
import type { ParameterStore } from '../pedal/store.js';

export const MEASURE_SECONDS = 5;
const TICKS_PER_SECOND = 10;
/** Where the hardest note is put: the level for which the factory presets are made. */
const TARGET_PEAK_DB = -6;
/** Below this there was only hum and hiss. */
const QUIETEST_PEAK_DB = -45;
/** So much more is read, so that a part of a low note's cycle is not taken for DC. */
const DC_SECONDS = 0.3;
const CLIPPED_DB = -0.1;

const NO_AUDIO = 'The level cannot be measured while there is no audio. Connect the interface first.';
const NOTHING_PLAYED =
  "Nothing was played, so trim stays as it was. Check the cable and the instrument's volume, and try again.";

interface Measurement {
  ticksLeft: number;
  peak: number;
  /** How many callers still want it. */
  callers: number;
  result: Promise<TrimResult>;
}

function decibels(peak: number): number {
  return Math.round(200 * Math.log10(peak)) / 10 + 0;
}

/** Sets `trim` from the loudest sample in five seconds of playing. */
export class Trimmer {
  private running: Measurement | undefined;

  constructor(
    private readonly store: ParameterStore,
    private readonly audio: Pick<AudioMonitor, 'tap'>,
    private readonly log: Log,
  ) {}

  get status(): Trimming | null {
    if (!this.running) return null;
    const peakDb = decibels(this.running.peak);
    const secondsLeft = Math.ceil(this.running.ticksLeft / TICKS_PER_SECOND);
    return { secondsLeft, peakDb: peakDb < QUIETEST_PEAK_DB ? null : peakDb };
  }

  /** Joins the measurement that is running, or starts one. It is dropped once every caller has aborted. */
  async measure(signal?: AbortSignal): Promise<TrimResult> {
    const measurement = (this.running ??= this.begin());
    measurement.callers++;
    signal?.addEventListener('abort', () => measurement.callers--, { once: true });
    return measurement.result;
  }

  /** For a footswitch, which cannot wait for the answer. The outcome goes to the log. */
  start(): void {
    this.running ??= this.begin();
    this.measure().then(
      ({ trim, advice }) => this.log.info(`Set trim to ${trim} dB.${advice ? ` ${advice}` : ''}`),
      (error: unknown) => this.log.warn(messageOf(error)),
    );
  }

  private begin(): Measurement {
    if (!this.audio.tap) throw new Failure(NO_AUDIO);
    const measurement = { ticksLeft: MEASURE_SECONDS * TICKS_PER_SECOND, peak: 0, callers: 0 };
    const result = this.findPeak(measurement, this.audio.tap.position)
      .then(() => this.apply(decibels(measurement.peak)))
      .finally(() => (this.running = undefined));
    return Object.assign(measurement, { result });
  }

  private async findPeak(measurement: Omit<Measurement, 'result'>, start: number): Promise<void> {
    for (let position = start; measurement.ticksLeft > 0; measurement.ticksLeft--) {
      await new Promise((resolve) => setTimeout(resolve, 1000 / TICKS_PER_SECOND));
      const { tap } = this.audio;
      if (measurement.callers === 0) throw new Failure('The measurement was cancelled.');
      if (!tap) throw new Failure(NO_AUDIO);
      const frames = tap.framesSince(position);
      position = tap.position;
      const samples = tap.latest('input', frames + DC_SECONDS * tap.rate);
      for (const sample of samples.subarray(Math.max(0, samples.length - frames))) {
        measurement.peak = Math.max(measurement.peak, Math.abs(sample));
      }
    }
  }

  private apply(peakDb: number): TrimResult {
    if (peakDb < QUIETEST_PEAK_DB) throw new Failure(NOTHING_PLAYED);
    const wanted = Math.round(2 * (TARGET_PEAK_DB - peakDb)) / 2 + 0;
    this.store.set({ trim: wanted }, 'trim');
    const trim = this.store.get('trim');
    const clipped =
      peakDb >= CLIPPED_DB && "The input clipped. Turn the interface's gain down, and measure again.";
    const faint =
      trim < wanted && "The input is very quiet. Turn the interface's gain up, and measure again.";
    return { trim, peakDb, advice: clipped || faint || null };
  }
}
