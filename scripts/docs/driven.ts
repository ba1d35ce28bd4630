/** The driven circuit beside ngspice's. The tests hold it to the same runs. */

import { readFileSync } from 'node:fs';
import { Coefficients, stepCircuit } from '../../src/dsp/filter/driven/circuit.js';
import { DrivenKnobs } from '../../src/dsp/filter/driven/knobs.js';
import { factorAt } from '../../src/dsp/filter/driven/oversampler.js';
import { Setting, WHOLE } from '../../src/dsp/filter/filter.js';
import { COLOURS, figure, type Panel, type Point } from './plot.js';

const RATE = 48_000;
const FACTOR = factorAt(RATE);

type OfTime = (seconds: number) => number;

function sine(hz: number, seconds: number): number {
  return Math.sin(2 * Math.PI * hz * seconds);
}

const chord: OfTime = (t) => 0.15 * sine(110, t) + 0.1 * sine(330, t) + 0.05 * sine(770, t);

/** As test/fixtures/circuit/driven.py gives them to ngspice. */
const RUNS = {
  'driven-resonance': { input: chord, cutoffHz: () => 330, k: 1.95, driveDb: 6 },
  'driven-sweep': { input: chord, cutoffHz: (t) => 700 * 4 ** sine(12, t), k: 1.9, driveDb: 18 },
  'driven-oscillation': {
    input: (t) => 0.2 * sine(300, t) * Math.exp(-t / 0.002),
    cutoffHz: () => 880,
    k: 2.25,
    driveDb: 0,
  },
} satisfies Record<string, { input: OfTime; cutoffHz: OfTime; k: number; driveDb: number }>;

export type Run = keyof typeof RUNS;

/**
 * vc2 in each frame, from ngspice and from sallen, and the RMS error in dB. The input stage's voltage is given at
 * the inner rate, since the resamplers would shift its phase. The cutoff is read in the middle of a frame's steps.
 */
export function compare(run: Run): { circuit: number[]; model: number[]; errorDb: number } {
  const { input, cutoffHz, k, driveDb } = RUNS[run];
  const lines = readFileSync(`test/fixtures/circuit/${run}.csv`, 'utf8').trim().split('\n');
  const circuit = lines.slice(1).map((line) => Number(line.split(',')[4]));
  const knobs = new DrivenKnobs(RATE, { pole: 0 });
  const setting = Object.assign(new Setting(), {
    q: 1 / (2 - k),
    mode: 0,
    band: 0,
    songBand: 0,
    driveDb,
    trimDb: 0,
    regen: 0,
  });
  const side = {
    capacitors: new Float64Array(2),
    inner: new Float64Array(FACTOR),
    coefficients: new Coefficients(FACTOR),
  };
  const model = circuit.map((_, frame) => {
    if (frame === 0) return 0;
    const timeOf = (step: number): number => (frame - 1 + (step + 1) / FACTOR) / RATE;
    setting.cutoffHz = cutoffHz(timeOf((FACTOR - 1) / 2));
    knobs.setTargets(setting);
    knobs.reset();
    knobs.run(WHOLE, 1);
    side.coefficients.derive(knobs, WHOLE, 1);
    side.inner.forEach((_, step) => {
      side.inner[step] = knobs.swing[0] * Math.tanh(knobs.gain[0] * input(timeOf(step)));
    });
    stepCircuit(side, side, FACTOR, 1);
    return side.inner[FACTOR - 1] / knobs.makeUp[0];
  });
  const error = Math.hypot(...model.map((volts, frame) => volts - circuit[frame])) / Math.hypot(...circuit);
  return { circuit, model, errorDb: 20 * Math.log10(error) };
}

function panel(run: Run, title: string, timesMs: number[], volts: number): Panel {
  const { circuit, model, errorDb } = compare(run);
  const points = (samples: number[]): Point[] =>
    samples
      .map((sample, frame): Point => [(1000 * frame) / RATE, sample])
      .filter(([ms], frame) => frame % 2 === 0 && ms >= timesMs[0] && ms <= Math.max(...timesMs));
  return {
    title,
    x: { label: 'ms', ticks: timesMs },
    y: { label: 'vc2, volts', ticks: [-volts, -volts / 2, 0, volts / 2, volts] },
    lines: [
      { label: 'circuit, in ngspice', colour: '#c4c4c4', width: 6, points: points(circuit) },
      { label: `sallen: error ${errorDb.toFixed(0)} dB`, colour: COLOURS[0], points: points(model) },
    ],
  };
}

export function drivenFigure(): string {
  const panels = [
    panel(
      'driven-sweep',
      'A chord at 18 dB of drive, while the cutoff falls, at Q 10',
      [20, 30, 40, 50, 60],
      0.8,
    ),
    panel(
      'driven-oscillation',
      'An oscillation starts from a kick, and the diodes hold its level',
      [0, 4, 8, 12, 16, 20],
      0.2,
    ),
  ];
  return figure(panels, 1);
}
