/** Runs the engine, which is WebAssembly. Live audio and `render` both use it. */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { CAPACITY_FRAMES, READING_COUNT, TAP_LANES } from './parameters/readings.js';
import { SLOT_COUNT } from './parameters/targets.js';

export { CAPACITY_FRAMES };

export interface Routing {
  rate: number;
  /** With none, `play` takes the demo's riff as its input. */
  inputChannels: number;
  outputChannels: number;
  /** The one input, counted from 1, that feeds every output. Without it each output has its own. */
  input?: number | undefined;
  /** For `play`: an instrument that is alone on the inputs goes to every output. */
  findInput?: boolean;
  /** For a file: an oscillation goes on however long the input is silent. */
  offline?: boolean;
  /** Without it, the output may pass full scale. */
  limiter?: boolean;
}

/** engine/index.ts describes each. */
interface Exports extends Record<`${'targets' | 'input' | 'output' | 'readings' | 'tap'}At`, () => number> {
  memory: { buffer: ArrayBuffer };
  create(...routing: [number, number, number, number, boolean, boolean, boolean]): void;
  reset(): void;
  aim(): void;
  process(frames: number): void;
  play: (frames: number, hasNewTargets: boolean, stops: boolean) => number;
}

declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

/** What V8 does by default: it compiles a module piece by piece, and again for speed, while that runs. */
const LAZY_HABITS = ['liftoff', 'wasm-lazy-compilation', 'wasm-generic-wrapper'];

export function compile(bytes: Uint8Array): object {
  for (const habit of LAZY_HABITS) setFlagsFromString(`--no-${habit}`);
  const module = new WebAssembly.Module(bytes);
  // While a flag is changed, Node cannot use the compiled code that it carries, and loads its own modules slowly.
  for (const habit of LAZY_HABITS) setFlagsFromString(`--${habit}`);
  return module;
}

export class OldProcessor extends Error {}

/** Throws OldProcessor if it cannot run here. */
export function readEngine(): Uint8Array {
  const bytes = readFileSync(createRequire(import.meta.url).resolve('#engine'));
  if (WebAssembly.validate(bytes)) return bytes;
  throw new OldProcessor(
    'This processor lacks the vector instructions that sallen needs: SSE 4.1 on a PC, or NEON on ARM. ' +
      "Use a newer computer, or give a virtual machine the host's type of processor.",
  );
}

let compiled: object | undefined;

export function compileEngine(): object {
  return (compiled ??= compile(readEngine()));
}

/** One instance of the engine. The arrays are views of its memory, and the samples in them are interleaved. */
export class Processor {
  readonly exports: Exports;
  readonly targets: Float64Array;
  readonly input: Float32Array;
  readonly output: Float32Array;
  readonly tap: Float32Array;
  /** Each READING, after the last frame. */
  readonly readings: Float32Array;

  constructor(
    {
      rate,
      inputChannels,
      outputChannels,
      input = 0,
      findInput = false,
      offline = false,
      limiter = true,
    }: Routing,
    module = compileEngine(),
  ) {
    const { exports } = new WebAssembly.Instance(module);
    exports.create(rate, inputChannels, outputChannels, input, findInput, offline, limiter);
    const { buffer } = exports.memory;
    this.exports = exports;
    this.targets = new Float64Array(buffer, exports.targetsAt(), SLOT_COUNT);
    this.input = new Float32Array(buffer, exports.inputAt(), CAPACITY_FRAMES * Math.max(1, inputChannels));
    this.output = new Float32Array(buffer, exports.outputAt(), CAPACITY_FRAMES * outputChannels);
    this.tap = new Float32Array(buffer, exports.tapAt(), CAPACITY_FRAMES * TAP_LANES);
    this.readings = new Float32Array(buffer, exports.readingsAt(), READING_COUNT);
  }

  /** Starts from silence, with every parameter already at its target. Call it before `process`. */
  reset(targets: Float64Array): void {
    this.targets.set(targets);
    this.exports.reset();
  }

  /** The parameters glide toward these from the next frame on. Each must be within its range. */
  setTargets(targets: Float64Array): void {
    this.targets.set(targets);
    this.exports.aim();
  }

  /** Takes any number of frames. The arrays may be one and the same if their channel counts are. */
  process(input: Float32Array, output: Float32Array, frames: number): void {
    const inputs = this.input.length / CAPACITY_FRAMES;
    const outputs = this.output.length / CAPACITY_FRAMES;
    for (let start = 0; start < frames; start += CAPACITY_FRAMES) {
      const count = Math.min(CAPACITY_FRAMES, frames - start);
      this.input.set(input.subarray(start * inputs, (start + count) * inputs));
      this.exports.process(count);
      output.set(this.output.subarray(0, count * outputs), start * outputs);
    }
  }
}
