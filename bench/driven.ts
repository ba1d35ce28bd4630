/** The driven filter beside Csound's, and the dearest period that the audio thread can be asked for. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Stage, type Slots } from '../src/daemon/audio/thread/rehearsal/stage.js';
import { warmUp } from '../src/daemon/audio/thread/warm-up.js';
import { BLOCK, createBlock, createBlocks } from '../src/dsp/block.js';
import { DrivenFilter } from '../src/dsp/filter/driven/driven.js';
import { Setting, WHOLE } from '../src/dsp/filter/filter.js';
import { Smoothing } from '../src/dsp/smoother.js';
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

function toneBlocks(hz: number): Float64Array[] {
  return Array.from({ length: BLOCKS_A_TURN }, (_, block) =>
    createBlock().map((_, i) => PEAK * Math.sin((2 * Math.PI * hz * (block * BLOCK + i)) / RATE)),
  );
}

/** In ns for a stereo frame. */
function timeFilter(left: Float64Array[], right: Float64Array[]): number {
  const filter = new DrivenFilter(RATE, 2, Object.assign(new Smoothing(), { pole: Math.exp(-100 / RATE) }));
  const sweep = { active: false, stereo: false, left: WHOLE, right: WHOLE };
  const setting = Object.assign(new Setting(), { trimDb: 0, songBand: 0 });
  const samples = createBlocks(2);
  const startMs = performance.now();
  for (let block = 0; block < (SECONDS * RATE) / BLOCK; block++) {
    const at = block % BLOCKS_A_TURN;
    const x = at / BLOCKS_A_TURN;
    setting.cutoffHz = 200 + 4000 * x;
    setting.q = 1 + 8 * x;
    setting.mode = x;
    setting.band = 8 * x;
    setting.driveDb = 12 + 12 * x;
    setting.regen = 0.2 * x;
    filter.setTargets(setting);
    if (block === 0) filter.reset();
    samples[0].set(left[at]);
    samples[1].set(right[at]);
    filter.run(samples, WHOLE, sweep, BLOCK);
    filter.settle();
  }
  return (1e6 * (performance.now() - startMs)) / (SECONDS * RATE);
}

async function againstCsound(): Promise<Row[]> {
  const [left, right] = [LEFT_HZ, RIGHT_HZ].map(toneBlocks);
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    // Starting Csound and making its tones are not the filter's cost.
    const theirs = (await timeCsound(true)) - (await timeCsound(false));
    rounds.push([theirs, timeFilter(left, right), timeFilter(left, left)]);
  }
  const [theirs, stereo, once] = [0, 1, 2].map((column) => median(rounds.map((each) => each[column])));
  const detail = `${stereo.toFixed(0)} ns against ${theirs.toFixed(0)}`;
  return [
    atMost('Driven filter against Csound, controls moving', stereo / theirs, 1, '×', detail),
    {
      measure: '… with one input on both outputs',
      result: `${(once / theirs).toFixed(2)}× (${once.toFixed(0)} ns)`,
    },
  ];
}

/** Everything that costs time is on, and presets are recalled so fast that two voices always play. */
function worstPeriod(): Row {
  const sound: Slots = {
    drive: 30,
    regen: 0.3,
    poles: 1,
    mix: 0.7,
    mode: 0.3,
    autolevel: 1,
    sync: 1,
    follow: 1,
    'env.depth': 2,
    'lfo.depth': 2,
    'lfo.phase': 90,
  };
  const stage = new Stage({ rate: RATE, perform: () => undefined });
  const tones = (frame: number, channel: number): number =>
    PEAK * Math.sin((2 * Math.PI * (channel > 0 ? RIGHT_HZ : LEFT_HZ) * frame) / RATE);
  stage.restart(sound);
  const timesUs = Float64Array.from({ length: WORST_PERIODS }, (_, period) => {
    stage.prepare({ recalls: period, ratio: 2 + (period % 100) / 50 }, FRAMES, tones);
    const startMs = performance.now();
    stage.player.play(FRAMES);
    return 1000 * (performance.now() - startMs);
  }).sort();
  const [p50, p99] = [0.5, 0.99].map((share) => timesUs[Math.floor(share * WORST_PERIODS)]);
  const detail = `${p99.toFixed(0)} µs; median ${p50.toFixed(0)}`;
  return atMost('Worst case, p99, as a share of the period', (p99 * RATE) / FRAMES / 1e4, 15, ' %', detail);
}

export async function drivenCost(): Promise<Row[]> {
  // So that it is the code that the daemon runs which is timed.
  warmUp();
  const worst = worstPeriod();
  return [...(await againstCsound()), worst];
}
