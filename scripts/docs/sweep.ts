/** The processor and a biquad beside the simulated circuit, while the cutoff moves. */

import { readFileSync } from 'node:fs';
import { Processor } from '../../src/dsp/load.js';
import { createTargets } from '../../src/dsp/parameters/targets.js';
import { COLOURS, figure, type Line, type Panel } from './plot.js';

const RATE = 48_000;
/** Keeps the signal under the limiter's knee, which the circuit does not have. */
const HEADROOM = 16;

interface Frame {
  input: number;
  cutoff: number;
  q: number;
  output: number;
}

/** The step into a frame stands for the knobs' position half a frame earlier. */
function readCircuit(name: string): Frame[] {
  const lines = readFileSync(`test/fixtures/circuit/${name}.csv`, 'utf8').trim().split('\n');
  const rows = lines.slice(1).map((line) => line.split(',').map(Number));
  return rows.map(([input, cutoff, k, , output], n) => {
    const [, lastCutoff, lastK] = rows[Math.max(0, n - 1)];
    return { input, cutoff: (cutoff + lastCutoff) / 2, q: 1 / (2 - (k + lastK) / 2), output };
  });
}

function throughProcessor(frames: Frame[]): number[] {
  const processor = new Processor({ rate: RATE, inputChannels: 1, outputChannels: 1 });
  processor.reset(createTargets());
  return frames.map(({ input, cutoff, q }) => {
    const sample = Float32Array.of(input / HEADROOM);
    // The recorded movement is smooth already.
    processor.setTargets(createTargets({ cutoff, q, smoothing: 0 }));
    processor.process(sample, sample, 1);
    return sample[0] * HEADROOM;
  });
}

/** Direct form I, with the same response at rest and new coefficients for every frame. */
function throughBiquad(frames: Frame[]): number[] {
  let [x1, x2, y1, y2] = [0, 0, 0, 0];
  return frames.map(({ input, cutoff, q }) => {
    const t = Math.tan((Math.PI * cutoff) / RATE);
    const y =
      (t * t * (input + 2 * x1 + x2) - 2 * (t * t - 1) * y1 - (1 - t / q + t * t) * y2) / (1 + t / q + t * t);
    [x1, x2, y1, y2] = [input, x1, y, y1];
    return y;
  });
}

function compare(name: string, title: string, timesMs: number[]): Panel {
  const frames = readCircuit(name);
  const circuit = frames.map(({ output }) => output);
  const line = (label: string, colour: string, samples: number[], width?: number): Line => {
    const points = samples.map((sample, n) => [(1000 * n) / RATE, sample] as const);
    const shown = points.filter(([ms], n) => n % 2 === 0 && ms >= timesMs[0] && ms <= Math.max(...timesMs));
    return { label, colour, width, points: shown };
  };
  const model = (label: string, colour: string, samples: number[]): Line => {
    const error = Math.hypot(...samples.map((sample, n) => sample - circuit[n])) / Math.hypot(...circuit);
    return line(`${label}: error ${(20 * Math.log10(error)).toFixed(1)} dB`, colour, samples);
  };
  return {
    title,
    x: { label: 'ms', ticks: timesMs },
    y: { label: 'output', ticks: [-1, -0.5, 0, 0.5, 1] },
    lines: [
      line('circuit, in ngspice', '#c4c4c4', circuit, 6),
      model('biquad', COLOURS[1], throughBiquad(frames)),
      model('sallen', COLOURS[0], throughProcessor(frames)),
    ],
  };
}

export function sweepFigure(): string {
  const panels = [
    compare(
      'cutoff-falls',
      'From 30 ms the cutoff falls from 2 kHz to 80 Hz, at Q 5',
      [20, 30, 40, 50, 60, 70, 80],
    ),
    compare(
      'audio-rate-sweep',
      'The cutoff swings ±2 octaves around 500 Hz, 200 times a second, at Q 2',
      [20, 25, 30, 35, 40, 45, 50],
    ),
  ];
  return figure(panels, 1);
}
