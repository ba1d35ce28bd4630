import type { ParameterValues } from '../../src/dsp/parameters/table.js';
import { createProcessor, type Slots, targetsOf } from './probe.js';

export type { Slots };

export const RATE = 48_000;

/** Seeded, from 0 to 1. */
export function seededRandom(seed: number) {
  let state = (seed * 2_654_435_761) % 0x7fffffff || 1;
  return () => (state = (state * 48_271) % 0x7fffffff) / 0x7fffffff;
}

export function signal(frames: number, sample: (frame: number) => number) {
  return Float32Array.from({ length: frames }, (_, frame) => sample(frame));
}

export function sine(hz: number, frames: number, peak = 0.01, rate = RATE) {
  return signal(frames, (n) => peak * Math.sin((2 * Math.PI * hz * n) / rate));
}

export function noise(seed: number, frames: number, peak = 0.001) {
  const random = seededRandom(seed);
  return signal(frames, () => peak * (2 * random() - 1));
}

/** Plucked strings by Karplus and Strong's method, one every quarter of a second. */
export function guitar(frames: number, peak = 0.3) {
  const samples = new Float32Array(frames);
  const pick = noise(7, frames, peak);
  for (let n = 0; n < frames; n++) {
    const period = [582, 436, 327, 245][Math.floor(n / 12_000) % 4];
    samples[n] = n % 12_000 <= period ? pick[n] : 0.498 * (samples[n - period] + samples[n - period - 1]);
  }
  return samples;
}

export const dB = (gain: number) => 20 * Math.log10(gain);
export const peakOf = (samples: ArrayLike<number>) =>
  Array.from(samples).reduce((a, x) => Math.max(a, Math.abs(x)), 0);
export const rmsOf = (samples: ArrayLike<number>) =>
  Math.sqrt(Array.from(samples).reduce((a, x) => a + x * x, 0) / samples.length);
export const minus = (a: ArrayLike<number>, b: ArrayLike<number>) => Array.from(a, (x, n) => x - b[n]);
export const channelOf = (samples: Float32Array, channel: number, channels = 2) =>
  samples.filter((_, n) => n % channels === channel);

export interface Playing {
  values?: Partial<ParameterValues> & Slots;
  /** Targets to set just before a frame, in order. */
  moves?: [frame: number, slots: Slots][];
  rate?: number;
  inputChannels?: number;
  outputChannels?: number;
  input?: number;
  block?: () => number;
}

export function play(samples: Float32Array, playing: Playing = {}) {
  const {
    rate = RATE,
    inputChannels = 1,
    outputChannels = inputChannels,
    input,
    block = () => 1024,
  } = playing;
  const processor = createProcessor({ rate, inputChannels, outputChannels, input });
  const targets = targetsOf(playing.values ?? {});
  processor.reset(targets);
  const frames = samples.length / inputChannels;
  const output = new Float32Array(frames * outputChannels);
  let at = 0;
  for (const [frame, slots] of [...(playing.moves ?? []), [frames, {}] as const]) {
    while (at < frame) {
      const count = Math.min(block(), frame - at);
      processor.process(samples.subarray(at * inputChannels), output.subarray(at * outputChannels), count);
      at += count;
    }
    processor.setTargets(targetsOf(slots, targets));
  }
  return output;
}
