/**
 * The oscillator's waves, without aliases. Each is the plain shape, plus what a steep low-pass would change about each
 * of its jumps and corners. That reaches REACH frames to both sides, and is read from a table.
 */

import { SynthWave } from '../../../../build/engine/table';

const REACH: i32 = 16;
const STEPS: i32 = 128;
const LENGTH: i32 = REACH * STEPS;
/** Of the rate. With this window the low-pass is flat to 0.3 of it, and 98 dB down from half of it on. */
const CUTOFF: f64 = 0.375;

/** From a jump of 1 onward: what the low-pass leaves missing. Then the same for a corner, where the slope grows by 1. */
const jump = new StaticArray<f64>(LENGTH + 2);
const corner = new StaticArray<f64>(LENGTH + 2);

/** A sinc, under Nuttall's window. */
function impulse(frames: f64): f64 {
  const c = Math.cos((Math.PI * frames) / REACH);
  const window = 0.3635819 + 0.4891775 * c + 0.1365995 * (2 * c * c - 1) + 0.0106411 * c * (4 * c * c - 3);
  return (window * Math.sin(2 * Math.PI * CUTOFF * frames)) / frames;
}

for (let n = LENGTH - 1; n >= 0; n--) jump[n] = jump[n + 1] + impulse((n + 0.5) / STEPS);
for (let n = LENGTH - 1, whole = 2 * jump[0]; n >= 0; n--) {
  jump[n] /= whole;
  corner[n] = corner[n + 1] + (jump[n] + jump[n + 1]) / (2 * STEPS);
}

/** Sums a table over the edges within reach, of which one passes each time `phase` is whole. Those ahead get `sign`. */
function around(table: StaticArray<f64>, sign: f64, phase: f64, period: f64): f64 {
  const since = (phase - floor(phase)) * period;
  let sum: f64 = 0;
  for (let frames = since; frames < REACH; frames += period) sum += read(table, frames);
  for (let frames = period - since; frames < REACH; frames += period) sum += sign * read(table, frames);
  return sum;
}

function read(table: StaticArray<f64>, frames: f64): f64 {
  const n = i32(frames * STEPS);
  return table[n] + (frames * STEPS - n) * (table[n + 1] - table[n]);
}

/** It falls, and jumps up by 2. */
function saw(phase: f64, period: f64): f64 {
  return 1 - 2 * (phase - floor(phase)) - 2 * around(jump, -1, phase, period);
}

function triangle(phase: f64, period: f64): f64 {
  const plain = abs(4 * (phase - floor(phase - 0.25)) - 3) - 1;
  return (
    plain + (8 / period) * (around(corner, 1, phase + 0.25, period) - around(corner, 1, phase - 0.25, period))
  );
}

/** At a `phase` in cycles, for a `period` in frames. Each wave has an RMS of 1, and they all rise through 0 together. */
export function waveAt(wave: SynthWave, phase: f64, period: f64): f64 {
  if (wave === SynthWave.saw) return sqrt<f64>(3) * saw(phase, period);
  if (wave === SynthWave.square) return saw(phase, period) - saw(phase + 0.5, period);
  if (wave === SynthWave.triangle) return sqrt<f64>(3) * triangle(phase, period);
  return Math.SQRT2 * Math.sin(2 * Math.PI * phase);
}
