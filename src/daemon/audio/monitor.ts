import type {
  AudioMonitor,
  AudioStatus,
  Hint,
  Meters,
  StreamInfo,
} from '../../control/pedal/audio-status.js';
import type { Log } from '../../base/log.js';
import { explain, type Trouble } from '../../base/trouble.js';
import { SLOTS } from '../../dsp/parameters/no-effect.js';
import { READING } from '../../dsp/parameters/readings.js';
import { TapReader } from '../../control/listening/tap.js';
import { InputWatch } from './input-watch.js';
import type { AudioSettings } from './settings.js';
import { COUNTER, type Shared } from './thread/shared.js';

export const TICK_MS = 250;
const LOAD_TICKS = 4;
const XRUN_LOG_TICKS = 40;

const NO_REALTIME: Trouble = { cause: 'no-realtime', remedy: 'grant-realtime' };
const REALTIME_ADVICE = explain(NO_REALTIME);

/** Turns what the Worker leaves in shared memory into status, advice and log lines. Main thread. */
export class Monitor implements AudioMonitor {
  private stream: StreamInfo | null = null;
  private trouble: Trouble = { cause: 'starting' };
  private reason = explain(this.trouble);
  private load = 0;
  private ticks = 0;
  private measured = { frames: 0, busyUs: 0 };
  private logged = { xruns: 0, tick: -XRUN_LOG_TICKS };
  private readonly inputs: InputWatch;

  constructor(
    private readonly shared: Shared,
    private readonly log: Log,
  ) {
    this.inputs = new InputWatch(shared, log);
  }

  running(stream: StreamInfo, input: AudioSettings['input']): void {
    const { host, inputDevice, outputDevice, rate, frames, latencyMs } = stream;
    const route =
      inputDevice === outputDevice ? `"${inputDevice}"` : `"${inputDevice}" into "${outputDevice}"`;
    this.stream = stream;
    this.reason = '';
    this.inputs.reset(input);
    this.log.info(
      `Playing ${route} (${host}): ${rate} Hz, ${frames} frames, ${latencyMs.toFixed(1)} ms latency.`,
    );
    if (!stream.realtime) this.log.warn(REALTIME_ADVICE);
  }

  /** `advice` is for a terminal alone. */
  waiting(trouble: Trouble, advice = ''): void {
    const reason = explain(trouble) + advice;
    if (reason !== this.reason) this.log.warn(`Waiting for audio. ${reason}`);
    this.stream = null;
    this.reason = reason;
    this.trouble = trouble;
    this.inputs.reset();
    this.load = 0;
  }

  /** Call every TICK_MS. */
  tick(): void {
    this.ticks++;
    if (!this.stream) return;
    this.followPeriod(this.stream);
    if (this.ticks % LOAD_TICKS === 0) this.measureLoad(this.stream);
    this.inputs.tick();
    this.stream.input = this.inputs.input;
    this.logXruns(this.stream);
  }

  status(): AudioStatus {
    const { stream, load } = this;
    const { counters, readings } = this.shared;
    const filterMs = stream ? (1000 * readings[READING.delayFrames]) / stream.rate : 0;
    return {
      state: stream ? 'running' : 'waiting',
      reason: stream ? null : this.reason,
      trouble: stream ? null : this.trouble,
      stream: stream && { ...stream, latencyMs: stream.latencyMs + filterMs },
      xruns: counters[COUNTER.xruns],
      load,
      worstPeriodMs: stream ? counters[COUNTER.worstUs] / 1000 : 0,
    };
  }

  meters(): Meters {
    const { readings } = this.shared;
    const peaks = (first: number, count = 0): number[] => [...readings.subarray(first, first + count)];
    // These go to every panel 30 times a second, so they are short.
    const rounded = (at: number): number => (this.stream ? Math.round(1000 * readings[at]) / 1000 + 0 : 0);
    return {
      input: peaks(READING.inputPeaks, this.stream?.inputChannels),
      output: peaks(READING.outputPeaks, this.stream?.outputChannels),
      inputClips: readings[READING.inputClips],
      outputClips: readings[READING.outputClips],
      cutoffHz: readings[READING.cutoffHz],
      envelope: this.stream ? readings[READING.envelope] : 0,
      trigger: rounded(READING.trigger),
      onsets: readings[READING.onsets],
      step: readings[READING.step] + 1,
      gate: rounded(READING.gate),
      resting: rounded(READING.resting) === 1,
      slots: SLOTS.map((_, index) => rounded(READING.slots + index)),
    };
  }

  get pitchHz(): number {
    return this.stream ? this.shared.readings[READING.pitchHz] : 0;
  }

  get tap(): TapReader | null {
    return this.stream && new TapReader(this.shared.tap, this.stream.rate);
  }

  hints(): Hint[] {
    const realtime = this.stream?.realtime === false ? [{ text: REALTIME_ADVICE, trouble: NO_REALTIME }] : [];
    return [...this.inputs.hints(), ...realtime];
  }

  /** A sound server may change its period at any time, and its latency is a count of periods. */
  private followPeriod(stream: StreamInfo): void {
    const frames = this.shared.counters[COUNTER.periodFrames];
    if (stream.host === 'ALSA' || frames === stream.frames) return;
    this.stream = { ...stream, frames, latencyMs: (stream.latencyMs * frames) / stream.frames };
    this.log.info(`${stream.host} changed its period to ${frames} frames.`);
  }

  private measureLoad({ rate }: StreamInfo): void {
    const { counters } = this.shared;
    const now = { frames: counters[COUNTER.frames], busyUs: counters[COUNTER.busyUs] };
    const playedUs = (1e6 * ((now.frames - this.measured.frames) | 0)) / rate;
    if (playedUs > 0) this.load = Math.min(1, ((now.busyUs - this.measured.busyUs) | 0) / playedUs);
    this.measured = now;
  }

  private logXruns({ host, frames, realtime }: StreamInfo): void {
    const xruns = this.shared.counters[COUNTER.xruns];
    const fresh = xruns - this.logged.xruns;
    if (fresh === 0 || this.ticks - this.logged.tick < XRUN_LOG_TICKS) return;
    this.logged = { xruns, tick: this.ticks };
    const longer = host === 'JACK' ? 'Give JACK a longer period' : `Try --frames ${2 * frames}`;
    const advice = realtime ? `${longer}, and run "sallen doctor".` : REALTIME_ADVICE;
    const load = Math.round(100 * this.load);
    this.log.warn(
      `${fresh} ${fresh === 1 ? 'xrun' : 'xruns'} (${xruns} in all) at ${load} % load. ${advice}`,
    );
  }
}
