import type {
  AudioMonitor,
  AudioStatus,
  Hint,
  Meters,
  StreamInfo,
} from '../../control/pedal/audio-status.js';
import type { Log } from '../../base/log.js';
import { COUNTER, READING, type Shared, SIGNAL } from './thread/shared.js';

export const TICK_MS = 250;
const LOAD_TICKS = 4;
const XRUN_LOG_TICKS = 40;
/** An input carries signal above −40 dBFS, and is idle while 30 dB below its neighbour. */
const SIGNAL_PEAK = 0.01;
const IDLE_SHARE = 0.03;
const ONE_SIDED_TICKS = 8;

const REALTIME_ADVICE =
  'Playing without real-time priority, so a busy host can cause clicks. "sallen doctor" gives the command that grants it.';

/** Turns what the Worker leaves in shared memory into status, advice and log lines. Main thread. */
export class Monitor implements AudioMonitor {
  private stream: StreamInfo | null = null;
  private reason = 'Starting.';
  private load = 0;
  private ticks = 0;
  private measured = { frames: 0, busyUs: 0 };
  private logged = { xruns: 0, tick: -XRUN_LOG_TICKS };
  /** The input that alone carries signal, counted from 1, and for how long it has. */
  private alone = { input: 0, ticks: 0 };

  constructor(
    private readonly shared: Shared,
    private readonly log: Log,
  ) {}

  running(stream: StreamInfo): void {
    const { host, inputDevice, outputDevice, rate, frames, latencyMs } = stream;
    const route =
      inputDevice === outputDevice ? `"${inputDevice}"` : `"${inputDevice}" into "${outputDevice}"`;
    this.stream = stream;
    this.reason = '';
    this.log.info(
      `Playing ${route} (${host}): ${rate} Hz, ${frames} frames, ${latencyMs.toFixed(1)} ms latency.`,
    );
    if (!stream.realtime) this.log.warn(REALTIME_ADVICE);
  }

  waiting(reason: string): void {
    if (reason !== this.reason) this.log.warn(`Waiting for audio. ${reason}`);
    this.stream = null;
    this.reason = reason;
    this.alone = { input: 0, ticks: 0 };
    this.load = 0;
  }

  /** Call every TICK_MS. */
  tick(): void {
    this.ticks++;
    if (!this.stream) return;
    this.followPeriod(this.stream);
    if (this.ticks % LOAD_TICKS === 0) this.measureLoad(this.stream);
    this.watchInputs(this.stream);
    this.logXruns(this.stream);
  }

  status(): AudioStatus {
    const { stream, load } = this;
    const { counters, readings } = this.shared;
    const filterMs = stream ? (1000 * readings[READING.delayFrames]) / stream.rate : 0;
    return {
      state: stream ? 'running' : 'waiting',
      reason: stream ? null : this.reason,
      stream: stream && { ...stream, latencyMs: stream.latencyMs + filterMs },
      xruns: counters[COUNTER.xruns],
      load,
      worstPeriodMs: stream ? counters[COUNTER.worstUs] / 1000 : 0,
    };
  }

  meters(): Meters {
    const { inputPeaks, outputPeaks, signals, readings } = this.shared;
    return {
      input: [...inputPeaks.subarray(0, this.stream?.inputChannels ?? 0)],
      output: [...outputPeaks.subarray(0, this.stream?.outputChannels ?? 0)],
      inputClips: signals[SIGNAL.inputClips] >>> 0,
      outputClips: signals[SIGNAL.outputClips] >>> 0,
      cutoffHz: readings[READING.cutoffHz],
      envelope: this.stream ? readings[READING.envelope] : 0,
    };
  }

  hints(): Hint[] {
    const { input, ticks } = this.alone;
    const hints = this.stream?.realtime === false ? [{ text: REALTIME_ADVICE }] : [];
    if (ticks < ONE_SIDED_TICKS) return hints;
    return [
      { text: `Only input ${input} carries signal. --input ${input} puts it on both outputs.` },
      ...hints,
    ];
  }

  /** A sound server may change its period at any time, and its latency is a count of periods. */
  private followPeriod(stream: StreamInfo): void {
    const frames = this.shared.counters[COUNTER.periodFrames];
    if (frames === stream.frames) return;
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

  /** Silence changes nothing: the advice must still be there when the player stops to read it. */
  private watchInputs({ input: chosen }: StreamInfo): void {
    const peaks = this.meters().input;
    const loudest = Math.max(...peaks);
    if (peaks.length < 2 || loudest < SIGNAL_PEAK) return;
    const input = peaks.indexOf(loudest) + 1;
    const oneSided = peaks.filter((peak) => peak > IDLE_SHARE * loudest).length === 1 && input !== chosen;
    this.alone = { input, ticks: oneSided ? (input === this.alone.input ? this.alone.ticks : 0) + 1 : 0 };
    if (this.alone.ticks === ONE_SIDED_TICKS) this.log.info(this.hints()[0].text);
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
