/** The names by which hosts know the plug-in. Sessions are saved under them, so they never change. */

import { GROUPS, type Parameter, PARAMETERS } from '../dsp/parameters/table.js';

export const PLUGINS = { mono: 'urn:sallen:mono', stereo: 'urn:sallen:stereo' };

type PortGroup = keyof typeof GROUPS;

export function groupOf({ group }: Parameter): PortGroup {
  return group in GROUPS ? (group as PortGroup) : 'filter';
}

/** The filter comes first, since some hosts show only the first few ports. */
export const PORT_GROUPS = [...new Set(['filter', ...Object.keys(GROUPS)])] as PortGroup[];

/** The parameters that are ports. A host has its own bypass, mute and tuner. */
export const CONTROLS = PORT_GROUPS.flatMap((group) =>
  PARAMETERS.filter(
    (each) => groupOf(each) === group && each.group !== 'footswitch' && each.name !== 'tuner.reference',
  ),
);

export function symbolOf({ name }: Parameter): string {
  return name.replaceAll('.', '_');
}

/** The keys in the plug-in's state for a swept parameter's values at the heel and the toe. */
export function endUrisOf(parameter: Parameter): string[] {
  return ['heel', 'toe'].map((end) => `urn:sallen:${end}:${symbolOf(parameter)}`);
}
