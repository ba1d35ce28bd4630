import { rate } from './stream';

/** −400 dB. WebAssembly cannot turn denormals off, so states below this are set to zero. */
export const TINY: f64 = 1e-20;

export function flush(x: f64): f64 {
  return abs(x) < TINY ? 0 : x;
}

export function clamp(x: f64, low: f64, high: f64): f64 {
  return x < low ? low : x > high ? high : x;
}

export function gainOf(dB: f64): f64 {
  return Math.exp((Math.LN10 / 20) * dB);
}

export function hzOf(note: f64): f64 {
  return 440 * Math.pow(2, (note - 69) / 12);
}

/** The share of the way that a lag with this time constant has left to go after one frame. */
export function poleOf(ms: f64): f64 {
  return Math.exp(-1000 / (ms * rate));
}

/** The share of the way that a one-pole low-pass at `hz` goes in one step. */
export function pullOf(hz: f64, stepsPerSecond: f64): f64 {
  return 1 - Math.exp((-2 * Math.PI * hz) / stepsPerSecond);
}

/** An S-shape from 0 to 1, which takes the corners off a fade. */
export function ease(x: f64): f64 {
  return x * x * (3 - 2 * x);
}
