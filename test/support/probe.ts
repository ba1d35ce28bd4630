/** Loads src/dsp/engine/probe.ts. Tests take the build that checks every index, and benchmarks the one that does not. */

import { readFileSync } from 'node:fs';
import { compile, Processor, type Routing } from '../../src/dsp/load.js';
import { createTargets, SLOT } from '../../src/dsp/parameters/targets.js';

export const BLOCK = 64;
export type Slots = Partial<Record<keyof typeof SLOT, number>>;
type Build = 'checked' | 'bench';

const PARTS = ['filter', 'cutoff', 'autoLevel', 'follower'] as const;
const STATES = [
  'u',
  'w',
  'drivenU',
  'drivenW',
  'leftAngle',
  'rightAngle',
  'envelope',
  'pitchHz',
  'sure',
  'onsets',
] as const;
const modules: Partial<Record<Build, object>> = {};

interface Insides {
  isolate(part: number): void;
  dryAt(): number;
  wetAt(): number;
  aimPart(resets: boolean): void;
  runPart(frames: number, settles: boolean): void;
  state(which: number): number;
  stepCircuit(volts: number, angle: number, damping: number): number;
}

export function createProcessor(routing: Routing, build: Build = 'checked'): Processor {
  return new Processor(routing, (modules[build] ??= compile(readFileSync(`build/engine/${build}.wasm`))));
}

export function targetsOf(slots: Slots, targets = createTargets()): Float64Array {
  for (const [name, value] of Object.entries(slots)) targets[SLOT[name as keyof Slots]] = value;
  return targets;
}

/** One part of the engine, on one or two channels. */
export class Part {
  /** A block each, left and right in turn. */
  readonly dry: Float64Array;
  readonly wet: Float64Array;
  readonly targets: Float64Array;
  readonly insides: Insides;

  constructor(
    part: (typeof PARTS)[number],
    slots: Slots,
    { rate = 48_000, channels = 1 } = {},
    build?: Build,
  ) {
    const { exports, targets } = createProcessor(
      { rate, inputChannels: channels, outputChannels: channels },
      build,
    );
    const targetsAt = targets.byteOffset;
    this.insides = exports as unknown as Insides;
    this.insides.isolate(PARTS.indexOf(part));
    const { buffer } = exports.memory;
    this.dry = new Float64Array(buffer, this.insides.dryAt(), 2 * BLOCK);
    this.wet = new Float64Array(buffer, this.insides.wetAt(), 2 * BLOCK);
    const initial = targetsOf(slots);
    this.targets = new Float64Array(buffer, targetsAt, initial.length);
    this.targets.set(initial);
    this.insides.aimPart(true);
  }

  aim(slots: Slots): void {
    targetsOf(slots, this.targets);
    this.insides.aimPart(false);
  }

  /** Takes at most a block, into the left channel, and settles. */
  run(samples: ArrayLike<number>): void {
    for (let i = 0; i < samples.length; i++) this.dry[2 * i] = samples[i];
    this.insides.runPart(samples.length, true);
  }

  state(name: (typeof STATES)[number]): number {
    return this.insides.state(STATES.indexOf(name));
  }
}
