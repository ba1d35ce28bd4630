/** Conversions between a parameter's own unit, a 0..1 control and text. Inputs must not be NaN. */

import type { Parameter } from './table.js';

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

/** The nearest value that the parameter can take. */
export function constrain({ min, max, choices, whole }: Parameter, value: number): number {
  const inRange = clamp(value, min, max);
  return choices || whole ? Math.round(inRange) + 0 : inRange;
}

export function fromNormalised(parameter: Parameter, position: number): number {
  const { curve, min, max } = parameter;
  const x = clamp(position, 0, 1);
  if (curve === 'log') return constrain(parameter, min * (max / min) ** x);
  return constrain(parameter, min + (max - min) * (curve === 'quartic' ? x ** 4 : x));
}

export function toNormalised(parameter: Parameter, value: number): number {
  const { curve, min, max } = parameter;
  const inRange = constrain(parameter, value);
  if (curve === 'log') return Math.log(inRange / min) / Math.log(max / min);
  const share = (inRange - min) / (max - min);
  return curve === 'quartic' ? share ** 0.25 : share;
}

/** A value as a label shows it: "1.2 kHz", "-6 dB", "on". */
export function formatValue({ unit, choices }: Parameter, value: number): string {
  if (choices) return choices[value];
  const rounded = Number(Number(value.toPrecision(3)).toFixed(unit === 'dB' ? 1 : 2));
  if (unit === 'Hz' && rounded >= 1000) return `${rounded / 1000} kHz`;
  return `${rounded} ${unit}`.trim();
}
