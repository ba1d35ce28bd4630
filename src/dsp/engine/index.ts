/** All that the module exports. It imports nothing, and its memory does not grow after `create`. */

import { READING_COUNT } from '../../../build/engine/table';
import { setStream } from './core/stream';
import { goals } from './core/targets';
import { Player } from './live/player';
import { BlockRunner } from './block-runner';

const readings = new StaticArray<f32>(READING_COUNT);
let processor = changetype<BlockRunner>(0);
let player = changetype<Player>(0);

/** Call it once. The arguments are those of `Routing` in ../load.ts. */
export function create(
  rate: f64,
  inputChannels: i32,
  outputChannels: i32,
  input: i32,
  findInput: bool,
  offline: bool,
  limiter: bool,
): void {
  setStream(rate, outputChannels, offline);
  processor = new BlockRunner(max(1, inputChannels), input);
  processor.chain.limiter.awake = limiter;
  player = new Player(processor, readings, inputChannels === 0, findInput);
}

/** Where the host writes: an f64 for each slot, and interleaved f32 samples. */
export function targetsAt(): usize {
  return changetype<usize>(goals);
}

export function inputAt(): usize {
  return changetype<usize>(processor.input);
}

/** Where the host reads. All are f32. */
export function outputAt(): usize {
  return changetype<usize>(processor.output);
}

export function readingsAt(): usize {
  return changetype<usize>(readings);
}

export function tapAt(): usize {
  return changetype<usize>(player.tap);
}

/** Starts from silence, with every parameter at its target. */
export function reset(): void {
  player.reset();
}

/** The parameters glide toward the targets from the next frame on. Each must be within its range. */
export function aim(): void {
  processor.aim();
}

/** For a file or a plug-in host. */
export function process(frames: i32): void {
  processor.run(frames);
  processor.report(readings);
}

/** For a sound card, in place of `aim` and `process`. Returns false once it was told to stop and has faded out. */
export function play(frames: i32, hasNewTargets: bool, stops: bool): bool {
  return player.play(frames, hasNewTargets, stops);
}
