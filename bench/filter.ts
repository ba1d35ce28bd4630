/** The cost of a frame: the filter beside Faust's, and the whole path as a sound dies away. */

import { join } from 'node:path';
import { BLOCK, createBlock, createBlocks } from '../src/dsp/block.js';
import { WHOLE } from '../src/dsp/filter/filter.js';
import { LinearFilter } from '../src/dsp/filter/linear.js';
import { Processor } from '../src/dsp/processor.js';
import { Smoothing } from '../src/dsp/smoother.js';
import { createTargets } from '../src/dsp/parameters/targets.js';
import { warmUp } from '../src/daemon/audio/thread/warm-up.js';
import { inProject, RATE, run, SCRATCH } from './rig.js';
import { atMost, median, type Row } from './table.js';

const BLOCKS = 100_000;
const ROUNDS = 15;

function nsPerFrame(work: () => void): number {
  const startMs = performance.now();
  work();
  return (1e6 * (performance.now() - startMs)) / BLOCKS / BLOCK;
}

const smoothing = Object.assign(new Smoothing(), { pole: Math.exp(-1 / (0.01 * RATE)) });
const filter = new LinearFilter(RATE, 2, smoothing);
const { modulation } = new Processor({ rate: RATE, inputChannels: 2, outputChannels: 2 }).voice;
const input = createBlock().map((_, i) => ((i * 37) % 64) / 64 - 0.5);

/** As svf.cc does it. The filter works in place, so it also pays for a copy of its input. */
function runFilter(moving: boolean): void {
  const { theta, d, p, g } = filter.controls;
  const samples = createBlocks(2);
  for (let block = 0; block < BLOCKS; block++) {
    const x = moving ? (block & 255) / 256 : 0.5;
    theta.target = (Math.PI * (200 + 4000 * x)) / RATE;
    d.target = 1 / (1 + 9 * x);
    p.target = x;
    g.target = 8 * x;
    if (block === 0) filter.reset();
    samples[0].set(input);
    samples[1].set(input);
    filter.run(samples, WHOLE, modulation, BLOCK);
    filter.settle();
  }
}

async function againstFaust(state: 'moving' | 'rest', measure: string, ceiling: number): Promise<Row> {
  const rounds: { ours: number; theirs: number }[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const theirs = Number(await run(join(SCRATCH, 'svf'), `${BLOCKS}`, state));
    rounds.push({ ours: nsPerFrame(() => runFilter(state === 'moving')), theirs });
  }
  const [ours, theirs] = (['ours', 'theirs'] as const).map((who) => median(rounds.map((each) => each[who])));
  return atMost(measure, ours / theirs, ceiling, '×', `${ours.toFixed(1)} ns against ${theirs.toFixed(1)}`);
}

function decay(): Row {
  const processor = new Processor({ rate: RATE, inputChannels: 2, outputChannels: 2 });
  const [loud, silent, output] = [0.2, 0, 0].map((peak) =>
    new Float32Array(2 * BLOCK).map((_, i) => peak * input[i >> 1]),
  );
  const play = (rest: Float32Array) => (): void => {
    processor.reset(createTargets({ q: 40 }));
    for (let block = 0; block < BLOCKS; block++) processor.process(block === 0 ? loud : rest, output, BLOCK);
  };
  const rounds = Array.from({ length: ROUNDS }, () => [nsPerFrame(play(silent)), nsPerFrame(play(loud))]);
  const [dying, sounding] = [0, 1].map((column) => median(rounds.map((each) => each[column])));
  const detail = `whole path: ${dying.toFixed(1)} ns against ${sounding.toFixed(1)}`;
  return atMost('Decay into silence, against a loud signal', dying / sounding, 1.1, '×', detail);
}

export async function filterCost(): Promise<Row[]> {
  await run('faust', inProject('bench/svf.dsp'), '-o', join(SCRATCH, 'svf.h'));
  const flags = ['-O3', '-march=native', '-ffast-math', '-I', SCRATCH];
  await run('c++', ...flags, inProject('bench/svf.cc'), '-o', join(SCRATCH, 'svf'));
  // So that it is the code that the daemon runs which is timed.
  warmUp();
  return [
    await againstFaust('moving', 'Filter against Faust, controls moving', 1),
    await againstFaust('rest', 'Filter against Faust, at rest', 0.5),
    decay(),
  ];
}
