/** The engine, and a way to run parts of it alone, for tests and benchmarks. It is not shipped. */

import { both, left, Pair } from './core/pair';
import { Path } from './core/path';
import { createSignal } from './core/signal';
import { Series, Stage } from './core/stage';
import { takeGoals } from './core/targets';
import { Cutoff } from './filter/cutoff';
import { Circuit, Coefficients } from './filter/driven/circuit';
import { FirstCircuit } from './filter/first';
import { AutoLevel } from './output/auto-level';
import { Sources } from './sources/sources';

export * from './index';

let path = changetype<Path>(0);
let sources = changetype<Sources>(0);
let filter = changetype<FirstCircuit>(0);
let part = new Stage();

/** Call it after `create`. test/support/probe.ts names the parts. */
export function isolate(which: i32): void {
  path = new Path(createSignal());
  sources = new Sources(path.dry);
  const cutoff = new Cutoff(path, sources);
  filter = new FirstCircuit(path);
  const parts: Stage[] = [
    new Series([path.bank, cutoff, filter]),
    new Series([sources, path.bank, cutoff]),
    new AutoLevel(path),
    new Series([sources.onsets, sources.follower]),
  ];
  part = parts[which];
  sources.onsets.wanted = true;
}

/** Blocks of f64, left and right in turn. */
export function dryAt(): usize {
  return changetype<usize>(path.dry[0]);
}

export function wetAt(): usize {
  return changetype<usize>(path.wet[0]);
}

export function aimPart(resets: bool): void {
  takeGoals(resets);
  part.aim();
  if (resets) part.reset();
}

export function runPart(frames: i32, settles: bool): void {
  part.run(frames);
  if (settles) part.settle();
}

export function state(which: i32): f64 {
  const linear = filter.linear.states[0];
  const driven = filter.driven.circuits[0];
  if (which < 2) return left(which === 0 ? linear.u : linear.w);
  if (which < 4) return left(which === 2 ? driven.u : driven.w);
  if (which < 6) return which === 4 ? path.angle.left[0] : path.angle.right[0];
  if (which < 8) return which === 6 ? sources.envelope.value : sources.follower.pitchHz;
  return which === 8 ? f64(sources.follower.sure) : sources.onsets.count;
}

/** The allocator only moves up, and by a fixed step for this. */
export function heapTop(): usize {
  return heap.alloc(0);
}

const circuit = new Circuit();
const coefficients = new Coefficients();
const step = new StaticArray<Pair>(1);

/** One step of the driven circuit alone, from the input stage's voltage to vc2. */
export function stepCircuit(volts: f64, angle: f64, damping: f64): f64 {
  coefficients.derive(both(angle), damping, 1, 0, 0);
  step[0] = both(volts);
  circuit.run(step, 1, coefficients);
  return left(step[0]);
}
