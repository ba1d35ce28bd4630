/** The filter's equations taken literally, with a matrix solve for every frame. It shares no code with src. */

import type { Playing } from '../../support/signals.js';

type Matrix = number[][];

const times = (a: Matrix, b: Matrix) =>
  a.map((row) => b[0].map((_, j) => row[0] * b[0][j] + row[1] * b[1][j]));

function inverse([[a, b], [c, d]]: Matrix) {
  return [
    [d, -b],
    [-c, a],
  ].map((row) => row.map((x) => x / (a * d - b * c)));
}

export function solveEquations(
  input: Float32Array,
  { values, moves = [], rate = 48_000 }: Playing,
  octaves = (_: number) => 0 * _,
) {
  const knobs = { cutoff: 1000, q: 2, mode: 0, band: 4, smoothing: 10, ...values };
  const targets = () => [knobs.mode, knobs.band, 2 * Math.PI * knobs.cutoff, 2 - 1 / knobs.q];
  let smoothed = targets();
  let v = [[0], [0]];
  return Float64Array.from(input, (x, n) => {
    for (const [frame, slots] of moves) if (frame === n) Object.assign(knobs, slots);
    const a = 1 - Math.exp(-1 / ((knobs.smoothing / 1000) * rate));
    smoothed = targets().map((target, i) => smoothed[i] + a * (target - smoothed[i]));
    const [p, g, unmodulated, k] = smoothed;
    const omega = Math.min(
      2 * Math.PI * 0.49 * rate,
      Math.max(2 * Math.PI * 10, unmodulated * 2 ** octaves(n)),
    );

    const alpha = omega / Math.tan(omega / (2 * rate));
    const A = [
      [-2 * omega, -(2 * k + 1) * omega],
      [omega, k * omega],
    ];
    const alphaIPlus = (sign: number) =>
      A.map((row, i) => row.map((each, j) => (i === j ? alpha : 0) + sign * each));
    const solve = inverse(alphaIPlus(-1));
    const carried = times(times(solve, alphaIPlus(1)), v);
    const Bd = times(solve, [[omega], [0]]);
    v = carried.map(([each], i) => [each + Bd[i][0] * (x + (input[n - 1] ?? 0))]);

    const [b0, b1, b2] = [1 - p, 2 * (1 - p) * p * (2 - k) * g, p];
    const c0 = b1 - (2 - k) * b2;
    const c1 = b0 - b2 + k * c0;
    return c0 * v[0][0] + c1 * v[1][0] + b2 * x;
  });
}
