/** The driven filter beside Csound's, and the dearest period that the audio thread can be asked for. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HEAVIEST_SOUND } from '../src/doctor/heaviest-sound.js';
import { Processor } from '../src/dsp/load.js';
import { SLOT } from '../src/dsp/parameters/targets.js';
import { BLOCK, Part, type Slots, targetsOf } from '../test/support/probe.js';
import { FRAMES, RATE, run, SCRATCH } from './rig.js';
import { atMost, median, type Row } from './table.js';

const SECONDS = 20;
const ROUNDS = 7;
const PEAK = 0.25;
const [LEFT_HZ, RIGHT_HZ] = [220, 330];
/** The knobs cross their travel ten times a second. Both tones have whole cycles in that time. */
const BLOCKS_A_TURN = RATE / 10 / BLOCK;
const WORST_PERIODS = 30_000;

/** The same tones and the same knobs, which Csound reads as often as sallen does. */
function orchestra(filtered: boolean): string {
  const filter = (side: string): string =>
    `${side} K35_lpf ${side}, 200 + 4000 * kx, 1 + 8 * kx, 1, 4 + 12 * kx`;
  return `<CsoundSynthesizer>
<CsInstruments>
sr = ${4 * RATE}
ksmps = ${4 * BLOCK}
nchnls = 2
0dbfs = 1
instr 1
kx phasor 10
aleft oscili ${PEAK}, ${LEFT_HZ}
aright oscili ${PEAK}, ${RIGHT_HZ}
${filtered ? `${filter('aleft')}\n${filter('aright')}` : ''}
outs aleft, aright
endin
</CsInstruments>
<CsScore>
i 1 0 ${SECONDS}
</CsScore>
</CsoundSynthesizer>
`;
}

async function timeCsound(filtered: boolean): Promise<number> {
  const path = join(SCRATCH, 'k35.csd');
  writeFileSync(path, orchestra(filtered));
  const startMs = performance.now();
  await run('csound', '--nosound', '--nodisplays', '--messagelevel=0', path);
  return (1e6 * (performance.now() - startMs)) / (SECONDS * RATE);
}

/** Left and right in turn. */
function toneBlocks(leftHz: number, rightHz: number): Float64Array[] {
  return Array.from({ length: BLOCKS_A_TURN }, (_, block) =>
    Float64Array.from({ length: 2 * BLOCK }, (_, n) => {
      const seconds = (block * BLOCK + (n >> 1)) / RATE;
      return PEAK * Math.sin(2 * Math.PI * (n & 1 ? rightHz : leftHz) * seconds);
    }),
  );
}

/** In ns for a stereo frame. */
function timeFilter(blocks: Float64Array[]): number {
  const { targets, insides, dry } = new Part('filter', { drive: 12 }, { channels: 2 }, 'bench');
  const { cutoff, q, mode, band, drive, regen } = SLOT;
  const startMs = performance.now();
  for (let block = 0; block < (SECONDS * RATE) / BLOCK; block++) {
    const at = block % BLOCKS_A_TURN;
    const x = at / BLOCKS_A_TURN;
    targets[cutoff] = 200 + 4000 * x;
    targets[q] = 1 + 8 * x;
    targets[mode] = x;
    targets[band] = 8 * x;
    targets[drive] = 12 + 12 * x;
    targets[regen] = 0.2 * x;
    insides.aimPart(false);
    dry.set(blocks[at]);
    insides.runPart(BLOCK, true);
  }
  return (1e6 * (performance.now() - startMs)) / (SECONDS * RATE);
}

async function againstCsound(): Promise<Row> {
  const blocks = toneBlocks(LEFT_HZ, RIGHT_HZ);
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    // Starting Csound and making its tones are not the filter's cost.
    const theirs = (await timeCsound(true)) - (await timeCsound(false));
    rounds.push([theirs, timeFilter(blocks)]);
  }
  const [theirs, stereo] = [0, 1].map((column) => median(rounds.map((each) => each[column])));
  const detail = `${stereo.toFixed(0)} ns against ${theirs.toFixed(0)}`;
  return atMost('Driven filter against Csound, controls moving', stereo / theirs, 0.5, '×', detail);
}

const FILTER_ALONE: Slots = {
  ...{ drive: 30, regen: 0.3, poles: 1, mix: 0.7, mode: 0.3, autolevel: 1, sync: 1, follow: 1 },
  ...{ 'env.depth': 2, 'lfo.depth': 2, 'lfo.phase': 90 },
};

/** Presets are recalled so fast that two sounds always play. */
function worstPeriod(what: string, sound: Slots, mostPercent: number): Row {
  const processor = new Processor({ rate: RATE, inputChannels: 2, outputChannels: 2 });
  const blocks = toneBlocks(LEFT_HZ, RIGHT_HZ);
  processor.reset(targetsOf(sound));
  const timesUs = Float64Array.from({ length: WORST_PERIODS }, (_, period) => {
    targetsOf({ recalls: period, ratio: 2 + (period % 100) / 50 }, processor.targets);
    processor.input.set(blocks[period % BLOCKS_A_TURN]);
    const startMs = performance.now();
    processor.exports.play(FRAMES, true, false);
    return 1000 * (performance.now() - startMs);
  }).sort();
  const [p50, p99] = [0.5, 0.99].map((share) => timesUs[Math.floor(share * WORST_PERIODS)]);
  const detail = `${p99.toFixed(0)} µs; median ${p50.toFixed(0)}`;
  return atMost(
    `${what}, p99, as a share of the period`,
    (p99 * RATE) / FRAMES / 1e4,
    mostPercent,
    ' %',
    detail,
  );
}

export async function drivenCost(): Promise<Row[]> {
  return [
    await againstCsound(),
    worstPeriod('One filter with all its parts', FILTER_ALONE, 6),
    worstPeriod('Everything on at once', HEAVIEST_SOUND, 12),
  ];
}
