/** The cost of a frame: the filter beside Faust's, and the whole path as a sound dies away. */

import { join } from 'node:path';
import { Processor } from '../src/dsp/load.js';
import { createTargets, SLOT } from '../src/dsp/parameters/targets.js';
import { BLOCK, Part } from '../test/support/probe.js';
import { inProject, RATE, run, SCRATCH } from './rig.js';
import { atMost, median, type Row } from './table.js';

const BLOCKS = 100_000;
const ROUNDS = 15;
const INPUT = Float64Array.from({ length: 2 * BLOCK }, (_, n) => (((n >> 1) * 37) % 64) / 64 - 0.5);

function nsPerFrame(work: () => void): number {
  const startMs = performance.now();
  work();
  return (1e6 * (performance.now() - startMs)) / BLOCKS / BLOCK;
}

/** As svf.cc does it. */
function runFilter({ targets, insides }: Part, moving: boolean): void {
  const { cutoff, q, mode, band } = SLOT;
  for (let block = 0; block < BLOCKS; block++) {
    const x = moving ? (block & 255) / 256 : 0.5;
    targets[cutoff] = 200 + 4000 * x;
    targets[q] = 1 + 9 * x;
    targets[mode] = x;
    targets[band] = 8 * x;
    if (moving || block === 0) insides.aimPart(block === 0);
    insides.runPart(BLOCK, true);
  }
}

async function againstFaust(state: 'moving' | 'rest', measure: string, ceiling: number): Promise<Row> {
  const filter = new Part('filter', {}, { channels: 2 }, 'bench');
  filter.dry.set(INPUT);
  const rounds: { ours: number; theirs: number }[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const theirs = Number(await run(join(SCRATCH, 'svf'), `${BLOCKS}`, state));
    rounds.push({ ours: nsPerFrame(() => runFilter(filter, state === 'moving')), theirs });
  }
  const [ours, theirs] = (['ours', 'theirs'] as const).map((who) => median(rounds.map((each) => each[who])));
  return atMost(measure, ours / theirs, ceiling, '×', `${ours.toFixed(1)} ns against ${theirs.toFixed(1)}`);
}

function decay(): Row {
  const processor = new Processor({ rate: RATE, inputChannels: 2, outputChannels: 2 });
  const play = (restPeak: number) => (): void => {
    processor.reset(createTargets({ q: 40 }));
    for (let block = 0; block < BLOCKS; block++) {
      if (block < 2) processor.input.set(INPUT.map((x) => x * (block === 0 ? 0.2 : restPeak)));
      processor.exports.process(BLOCK);
    }
  };
  const rounds = Array.from({ length: ROUNDS }, () => [nsPerFrame(play(0)), nsPerFrame(play(0.2))]);
  const [dying, sounding] = [0, 1].map((column) => median(rounds.map((each) => each[column])));
  const detail = `whole path: ${dying.toFixed(1)} ns against ${sounding.toFixed(1)}`;
  return atMost('Decay into silence, against a loud signal', dying / sounding, 1.1, '×', detail);
}

export async function filterCost(): Promise<Row[]> {
  await run('faust', inProject('bench/svf.dsp'), '-o', join(SCRATCH, 'svf.h'));
  const flags = ['-O3', '-march=native', '-ffast-math', '-I', SCRATCH];
  await run('c++', ...flags, inProject('bench/svf.cc'), '-o', join(SCRATCH, 'svf'));
  return [
    await againstFaust('moving', 'Filter against Faust, controls moving', 0.7),
    await againstFaust('rest', 'Filter against Faust, at rest', 0.5),
    decay(),
  ];
}
