/** Input devices as the user sees and names them. */

import { UsageError } from '../../base/errors.js';
import { explain, type Trouble } from '../../base/trouble.js';
import { isDevice } from '../mapping/control.js';
import type { KeyDevice } from '../pedal/keys-status.js';
import type { KeyChoice } from './choice.js';
import type { Inputs } from './inputs.js';
import { accessError, openTrouble, type InputNode } from './sysfs.js';

export function namesOf(nodes: readonly InputNode[]): string[] {
  return [...new Set(nodes.map(({ name }) => name))];
}

/** An entry for each name among the nodes, then one for each chosen name that is not plugged in. */
export function describeDevices(nodes: readonly InputNode[], choice: KeyChoice, inputs: Inputs): KeyDevice[] {
  const problemOf = (node: InputNode): Trouble | undefined => {
    const error = inputs.isOpen(node) ? undefined : accessError(node.path, 'read');
    return error ? openTrouble(node.name, error) : inputs.problemOf(node);
  };
  const names = namesOf(nodes);
  return [...names, ...choice.missingFrom(names)].map((name) => {
    const own = nodes.filter((node) => node.name === name);
    const trouble = own.map(problemOf).find(Boolean);
    return {
      name,
      connected: own.length > 0,
      chosen: choice.reasonFor(name),
      open: own.some((node) => inputs.isOpen(node)),
      looksLikeKeyboard: own.some((node) => node.looksLikeKeyboard),
      problem: trouble && explain(trouble),
      trouble,
    };
  });
}

/** The name that is `given`, or else the only one that has it as a part. Throws a UsageError if several do. */
export function findName(given: string, names: readonly string[]): string | undefined {
  const part = given.trim();
  if (part === '') throw new UsageError('Give the name of a device. `sallen keys` lists them.');
  const whole = names.filter((name) => name.toLowerCase() === part.toLowerCase());
  const found = whole.length > 0 ? whole : names.filter((name) => isDevice(name, part));
  if (found.includes(part)) return part;
  if (found.length <= 1) return found.at(0);
  throw new UsageError(`"${part}" is part of several names: "${found.join('", "')}". Give one in full.`);
}
