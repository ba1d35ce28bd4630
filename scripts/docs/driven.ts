/** The driven circuit beside ngspice's. The tests hold it to the same runs. */

import { readFileSync } from 'node:fs';
import { Part } from '../../test/support/probe.js';
import { COLOURS, figure, type Panel, type Point } from './plot.js';

const RATE = 48_000;
/** The circuit's steps in a frame, and the input stage's voltage at full swing. */
const FACTOR = 8;
const VOLTS = 0.5;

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
  const { insides } = new Part('filter', {});
  const model = circuit.map((_, frame) => {
    const timeOf = (step: number): number => (frame - 1 + (step + 1) / FACTOR) / RATE;
    const angle = (Math.PI * cutoffHz(timeOf((FACTOR - 1) / 2))) / (FACTOR * RATE);
    let vc2 = 0;
    for (let step = 0; step < FACTOR && frame > 0; step++)
      vc2 = insides.stepCircuit(VOLTS * Math.tanh(10 ** (driveDb / 20) * input(timeOf(step))), angle, 2 - k);
    return vc2;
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
