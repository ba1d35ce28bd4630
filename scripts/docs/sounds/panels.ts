/** The plots of which a sound's picture is made. */

import { FACTORY_PRESETS } from '../../../src/control/presets/factory.js';
import { findPreset } from '../../../src/control/presets/preset.js';
import type { ParameterValues } from '../../../src/dsp/parameters/table.js';
import { type Axis, COLOURS, type Line, type Panel, type Point } from '../plot.js';
import { measure } from '../responses.js';
import { RATE, SECONDS, type Take } from './takes.js';

export type Plot = (take: Take, preset: string) => Panel;

const TIME: Axis = { label: 'Seconds', ticks: Array.from({ length: SECONDS + 1 }, (_, at) => at) };
const PITCH: Axis = { label: 'Hz', ticks: [50, 100, 300, 1000, 3000, 10_000], log: true };
/** The parameters that shape the response to a quiet signal. */
const STILL = /^(cutoff|q|mode|band|mix|poles|response|filter2|vowel|lows)\b/;

const decibels = (gain: number): number => 20 * Math.log10(gain + 1e-6);
const cutoffs = ({ trace }: Take): number[] => trace.map((row) => row.cutoff_hz);

function dryAndWet({ dry, wet }: Take, preset: string, plot: (samples: Float32Array) => Point[]): Line[] {
  return [
    { label: 'Dry', colour: '#999', points: plot(dry) },
    { label: preset, colour: COLOURS[0], points: plot(wet) },
  ];
}

function traced(title: string, column: string, y: Axis): Plot {
  return ({ trace }, preset) => {
    const points = trace.filter((_, at) => at % 4 === 0).map((row): Point => [row.seconds, row[column]]);
    return { title, x: TIME, y, lines: [{ label: preset, colour: COLOURS[0], points }] };
  };
}

export const cutoff = traced('The cutoff', 'cutoff_hz', PITCH);
export const trigger = traced('The trigger', 'trigger', { label: 'Height', ticks: [0, 0.5, 1] });

export const level: Plot = (take, preset) => ({
  title: 'The level',
  x: TIME,
  y: { label: 'Peak, dBFS', ticks: [-48, -36, -24, -12, 0] },
  lines: dryAndWet(take, preset, (samples) =>
    Array.from({ length: SECONDS * 50 }, (_, at) => {
      const stretch = samples.subarray((at * RATE) / 50, ((at + 1) * RATE) / 50);
      return [at / 50, decibels(Math.max(...stretch.map(Math.abs)))];
    }),
  ),
});

export const spectrum: Plot = (take, preset) => ({
  title: 'The last note',
  x: { label: 'Hz', ticks: [40, 100, 300, 1000, 2000], log: true },
  y: { label: 'dBFS', ticks: [-60, -48, -36, -24, -12] },
  lines: dryAndWet(take, preset, (samples) => {
    const note = samples
      .slice(4.1 * RATE, 4.5 * RATE)
      .map((sample, n, { length }) => (sample * (2 - 2 * Math.cos((2 * Math.PI * n) / length))) / length);
    return Array.from({ length: 600 }, (_, step) => {
      const hz = 40 * 50 ** (step / 599);
      const part = (wave: (angle: number) => number): number =>
        note.reduce((sum, sample, n) => sum + sample * wave((2 * Math.PI * hz * n) / RATE), 0);
      return [hz, decibels(Math.hypot(part(Math.cos), part(Math.sin)))];
    });
  }),
});

/** At the take's lowest and highest cutoff. `ends` names the two, and has what else differs between them. */
export function response(ends: Record<string, Partial<ParameterValues>> = { Lowest: {}, Highest: {} }): Plot {
  return (take, preset) => {
    const still = Object.entries(findPreset(FACTORY_PRESETS, preset).values).filter(([name]) =>
      STILL.test(name),
    );
    return {
      title: 'The filter at each end',
      x: PITCH,
      y: { label: 'dB', ticks: [-36, -24, -12, 0, 12, 24] },
      lines: Object.entries(ends).map(([label, values], at) => ({
        label,
        colour: COLOURS[at + 1],
        points: measure({
          ...Object.fromEntries(still),
          cutoff: [Math.min, Math.max][at](...cutoffs(take)),
          ...values,
        }),
      })),
    };
  };
}
