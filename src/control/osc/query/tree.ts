/** The address space as OSCQuery's JSON. */

import type { Method, Slot } from '../space/method.js';
import type { Argument } from '../wire/packet.js';

export interface QueryNode {
  FULL_PATH: string;
  /** 1 for reading, plus 2 for writing. */
  ACCESS: number;
  CONTENTS?: Record<string, QueryNode>;
  DESCRIPTION?: string;
  TYPE?: string;
  VALUE?: Argument[];
  RANGE?: (object | null)[];
  CLIPMODE?: string[];
  UNIT?: (string | null)[];
}

/** The proposal's names for units. It has none for octaves or radians a second. */
const UNITS: Partial<Record<NonNullable<Slot['unit']>, string>> = {
  Hz: 'time.hz',
  dB: 'gain.db',
  ms: 'time.ms',
  deg: 'angle.degree',
  bpm: 'time.bpm',
  note: 'time.midinote',
};

function rangeOf(slot: Slot): object | null {
  if (slot.choices) return { VALS: slot.choices() };
  return slot.range ? { MIN: slot.range.min, MAX: slot.range.max } : null;
}

function describe(method: Method): Partial<QueryNode> {
  const { description, slots } = method;
  // A button is a bare impulse here, because clients draw a slider for a number.
  if (method.button) return { DESCRIPTION: description, ACCESS: 2, TYPE: 'N' };
  const values = method.read?.() ?? [];
  const ranges = slots.map(rangeOf);
  const units = slots.map(({ unit }) => (unit && UNITS[unit]) || null);
  return {
    DESCRIPTION: description,
    ACCESS: method.write ? 3 : 1,
    TYPE: slots.map(({ type }) => type).join(''),
    ...(values.length > 0 && { VALUE: values }),
    ...(ranges.some(Boolean) && { RANGE: ranges }),
    ...(slots.every(({ range }) => range) && { CLIPMODE: slots.map(() => 'both') }),
    ...(units.some(Boolean) && { UNIT: units }),
  };
}

/** The node at `path` with everything below it, or undefined if there is none. */
export function queryNode(methods: Iterable<Method>, path: string): QueryNode | undefined {
  const prefix = path.replace(/\/$/, '');
  let top: QueryNode | undefined;
  for (const method of methods) {
    if (!`${method.address}/`.startsWith(`${prefix}/`)) continue;
    let node = (top ??= { FULL_PATH: prefix || '/', ACCESS: 0 });
    let address = prefix;
    for (const name of method.address.slice(prefix.length).split('/').slice(1)) {
      address += `/${name}`;
      node = (node.CONTENTS ??= {})[name] ??= { FULL_PATH: address, ACCESS: 0 };
    }
    Object.assign(node, describe(method));
  }
  return top;
}
