import type { Parameter, ParameterValues } from '../../dsp/parameters/table.js';

/** Shows a parameter as another quantity. */
export interface Lens {
  /** The label and the scale of that quantity. */
  face: Parameter;
  read(values: ParameterValues): number;
  write(value: number, values: ParameterValues): Partial<ParameterValues>;
  /** What a reset turns it to. */
  home(values: ParameterValues): number;
}
