import type { VNode } from 'preact';
import { GROUPS, type Parameter } from '../../dsp/parameters/table.js';
import { statusNow } from '../link/link.js';
import { isInUse, PART_NAMES } from './parts.js';

/** The options of a menu of parameters, part by part. The parts that are in use come first. */
export function ParameterOptions({ parameters }: { parameters: Parameter[] }): VNode {
  const inUse = PART_NAMES.filter((part) => isInUse(part, statusNow()));
  const groups = [...new Set([...inUse, ...PART_NAMES])].map((part) => ({
    part,
    members: parameters.filter(({ group }) => (group in GROUPS ? group : 'filter') === part),
  }));
  return (
    <>
      {groups
        .filter(({ members }) => members.length > 0)
        .map(({ part, members }) => (
          <optgroup key={part} label={GROUPS[part]}>
            {members.map(({ name, label }) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
          </optgroup>
        ))}
    </>
  );
}
