import { READING } from '../../src/dsp/parameters/readings.js';
import { createProcessor, targetsOf } from './probe.js';
import { RATE, seededRandom, type Slots } from './signals.js';

export interface Pluck {
  /** Of the fundamental. A function takes the time in seconds. */
  hz: number | ((seconds: number) => number);
  seconds?: number;
  peak?: number;
  rate?: number;
  /** The size of the first partial, where a plain string has 1. */
  fundamental?: number;
  /** The inharmonicity coefficient B, which stretches the partials. */
  stiffness?: number;
  /** How much faster the odd partials decay, per second. */
  oddDecay?: number;
}

/** A stiff string, plucked at a fifth of its length, whose higher partials die sooner. */
export function pluck(how: Pluck) {
  const {
    hz,
    seconds = 0.4,
    peak = 0.125,
    rate = RATE,
    fundamental = 0.2,
    stiffness = 1e-4,
    oddDecay = 0,
  } = how;
  const hzAt = typeof hz === 'number' ? () => hz : hz;
  const samples = new Float32Array(Math.round(seconds * rate));
  const random = seededRandom(Math.round(hzAt(0)));
  for (let k = 1; k <= 9 && k * hzAt(0) < rate / 4; k++) {
    const stretched = k * Math.sqrt((1 + stiffness * k * k) / (1 + stiffness));
    const fall = Math.exp(-(1.5 + 0.4 * k + (k % 2) * oddDecay) / rate);
    let size = ((k === 1 ? fundamental : 1) * Math.sin(0.19 * Math.PI * k)) / k;
    let phase = 2 * Math.PI * random();
    for (let n = 0; n < samples.length; n++, size *= fall) {
      phase += (2 * Math.PI * stretched * hzAt(n / rate)) / rate;
      samples[n] += size * Math.sin(phase);
    }
  }
  return normalised(samples, peak);
}

export function normalised(samples: Float32Array, peak: number) {
  const gain = peak / samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  return samples.map((x) => x * gain);
}

export function joined(...parts: Float32Array[]) {
  const whole = new Float32Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** As long as the first. */
export function mixed(first: Float32Array, ...others: Float32Array[]) {
  return first.map((x, n) => others.reduce((sum, other) => sum + (other[n] ?? 0), x));
}

export const hzOf = (note: number) => 440 * 2 ** ((note - 69) / 12);
export const centsBetween = (hz: number, referenceHz: number) => 1200 * Math.log2(hz / referenceHz);

/** What the processor reports after each 64 frames. */
export function readingsOf(samples: Float32Array, slots: Slots, { rate = RATE, channels = 1 } = {}) {
  const processor = createProcessor({ rate, inputChannels: channels, outputChannels: channels });
  processor.reset(targetsOf(slots));
  const output = new Float32Array(64 * channels);
  return Array.from({ length: Math.floor(samples.length / output.length) }, (_, block) => {
    processor.process(samples.subarray(block * output.length), output, 64);
    const read = Object.entries(READING).map(([name, at]) => [name, processor.readings[at]]);
    return {
      seconds: (64 * (block + 1)) / rate,
      ...(Object.fromEntries(read) as Record<keyof typeof READING, number>),
    };
  });
}
