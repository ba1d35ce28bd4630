/** A sweep of the cutoff as the two frequencies between which it runs, in place of a cutoff and a depth. */

import type { VNode } from 'preact';
import { clamp, constrain } from '../../dsp/parameters/scale.js';
import { GROUPS, PARAMETER, type Parameter, type ParameterValues } from '../../dsp/parameters/table.js';
import { useParameter } from '../link/link.js';
import { Control } from './controls.js';
import type { Lens } from './lens.js';

const { cutoff } = PARAMETER;

export function isDepth({ name }: Parameter): boolean {
  return name.endsWith('.depth');
}

/** Turning one end leaves the other where it is, as far as the depth reaches. */
function endOf(depth: Parameter, side: 0 | 1): Lens {
  // The LFO swings to both sides of the cutoff, and the others start from it.
  const from = depth.group === 'lfo' ? -1 : 0;
  const ends = (values: ParameterValues): number[] =>
    [from, 1].map((source) => values.cutoff * 2 ** (source * values[depth.name]));
  const title = (GROUPS as Record<string, string>)[depth.group];
  const word = side ? 'end' : 'start';
  return {
    face: {
      ...cutoff,
      group: depth.group,
      label: `${title} ${word}`,
      description: `Where its sweep ${word}s`,
    },
    read: (values) => ends(values)[side],
    write(hz, values) {
      const other = ends(values)[1 - side];
      const apart = Math.log2(side ? hz / other : other / hz) / (1 - from);
      const octaves = clamp(apart, depth.min, depth.max);
      const centre = other / 2 ** (octaves * (side ? from : 1));
      return { [depth.name]: octaves, cutoff: constrain(cutoff, centre) };
    },
    home: (values) => ends(values)[1 - side],
  };
}

/** While the cutoff follows the note there are no fixed ends, and the depth is set in octaves. */
export function Span({ depth, endOnly }: { depth: Parameter; endOnly?: boolean }): VNode {
  if (useParameter('sync')) return <Control parameter={depth} alone={endOnly} />;
  return (
    <>
      {!endOnly && <Control parameter={depth} lens={endOf(depth, 0)} />}
      <Control parameter={depth} lens={endOf(depth, 1)} alone={endOnly} />
    </>
  );
}
