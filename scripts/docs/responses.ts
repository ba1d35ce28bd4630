/** Frequency responses, measured by sending an impulse through the processor. */

import type { ParameterName, ParameterValues } from '../../src/dsp/parameters/table.js';
import { Processor } from '../../src/dsp/load.js';
import { createTargets } from '../../src/dsp/parameters/targets.js';
import { COLOURS, figure, type Panel, type Point } from './plot.js';

const RATE = 48_000;
const FRAMES = 2048;
/** Under the limiter's knee. */
const IMPULSE = 0.25;
/** Twenty-four to the octave, one of them on the cutoff. */
const FREQUENCIES = Array.from({ length: 241 }, (_, step) => 1000 * 2 ** ((step - 136) / 24));

export function measure(values: Partial<ParameterValues>): Point[] {
  const processor = new Processor({ rate: RATE, inputChannels: 1, outputChannels: 1 });
  const samples = new Float32Array(FRAMES).fill(IMPULSE, 0, 1);
  processor.reset(createTargets({ cutoff: 1000, ...values }));
  processor.process(samples, samples, FRAMES);
  return FREQUENCIES.map((hz) => {
    const part = (wave: (angle: number) => number): number =>
      samples.reduce((sum, sample, n) => sum + sample * wave((2 * Math.PI * hz * n) / RATE), 0);
    return [hz, 20 * Math.log10(Math.hypot(part(Math.cos), part(Math.sin)) / IMPULSE)];
  });
}

function family(title: string, fixed: Partial<ParameterValues>, name: ParameterName, steps: number[]): Panel {
  return {
    title: `${title}: ${Object.entries(fixed)
      .map((entry) => entry.join(' '))
      .join(', ')}`,
    x: { label: 'Hz', ticks: [20, 100, 1000, 5000, 20_000], log: true },
    y: { label: 'dB', ticks: [-36, -24, -12, 0, 12, 24] },
    lines: steps.map((step, index) => ({
      label: `${name} ${step}`,
      colour: COLOURS[index],
      points: measure({ ...fixed, [name]: step }),
    })),
  };
}

export function responsesFigure(): string {
  const panels = [
    family('Low-pass', { mode: 0 }, 'q', [0.5, 2, 5, 12]),
    family('High-pass', { mode: 1 }, 'q', [0.5, 2, 5, 12]),
    family('Notch, flat and boost', { mode: 0.5, q: 2 }, 'band', [0, 1, 4, 16]),
    family('Between the modes', { q: 2, band: 4 }, 'mode', [0.05, 0.25, 0.75, 0.95]),
  ];
  return figure(panels, 2);
}
