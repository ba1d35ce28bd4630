/** The scales of the plot, and the shapes on it. Positions are percentages, from its top left corner. */

import { bandHz, FLOOR_DB } from '../../dsp/bands.js';
import { cutoffsOf, responseAt } from '../../dsp/response.js';
import { clamp } from '../../dsp/parameters/scale.js';
import type { ParameterValues } from '../../dsp/parameters/table.js';

/** A little wider than the cutoff's range, so that a thumb reaches both ends. */
const [LOW_HZ, HIGH_HZ] = [14, 28_000];
const [TOP_DB, BOTTOM_DB] = [38, -30];
const POINTS = 120;
/** Extra points around each cutoff, as ratios to it: a sharp peak would fall between the regular ones. */
const NEAR_CUTOFF = [-32, -24, -16, -8, -4, -2, -1, 0, 1, 2, 4, 8, 16, 24, 32].map((step) => 1.005 ** step);

export const xOf = (hz: number): number => (100 * Math.log(hz / LOW_HZ)) / Math.log(HIGH_HZ / LOW_HZ);
export const yOf = (db: number): number => (100 * (TOP_DB - db)) / (TOP_DB - BOTTOM_DB);
export const yOfGain = (gain: number): number => clamp(yOf(20 * Math.log10(gain)), -50, 150);

/** By how much a frequency and a gain are multiplied over a share of the plot's width and height. */
export const hzFactor = (across: number): number => (HIGH_HZ / LOW_HZ) ** across;
export const gainFactor = (down: number): number => 10 ** ((down * (BOTTOM_DB - TOP_DB)) / 20);

const REGULAR_HZ = Array.from({ length: POINTS + 1 }, (_, index) => LOW_HZ * hzFactor(index / POINTS));

/** A line through the points, closed beyond the edges so that it can be filled. */
function outline(points: [x: number, y: number][]): string {
  const steps = points.map(([x, y]) => `L${x.toFixed(2)} ${y.toFixed(2)}`);
  return `M-50 150V${points[0][1].toFixed(2)}${steps.join('')}H150V150`;
}

/** From the filter's own equations. */
export function responsePath(values: ParameterValues, cutoffHz: number, rate: number): string {
  const highestHz = 0.49 * rate;
  const at = { ...values, cutoff: Math.min(cutoffHz, highestHz) };
  const near = cutoffsOf(at).flatMap((hz) => NEAR_CUTOFF.map((ratio) => ratio * hz));
  const frequencies = [...REGULAR_HZ, ...near.filter((hz) => hz > LOW_HZ && hz < HIGH_HZ)].sort(
    (a, b) => a - b,
  );
  return outline(frequencies.map((hz) => [xOf(hz), yOfGain(responseAt(at, Math.min(hz, highestHz), rate))]));
}

/** It has a scale of its own: full scale at the top, and the floor just out of sight. */
export function spectrumPath(bandsDb: readonly number[]): string {
  return outline(bandsDb.map((db, band) => [xOf(bandHz(band)), (110 * db) / FLOOR_DB]));
}
