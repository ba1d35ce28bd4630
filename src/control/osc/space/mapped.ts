/** Mapped addresses as methods, so that they too are asked, matched by patterns and given feedback. */

import type { Binding } from '../../mapping/binding.js';
import type { ControlEvent } from '../../mapping/control.js';
import type { Mapper } from '../../mapping/mapper.js';
import { numberAt, POSITION, type Method } from './method.js';
import { toNumber } from '../wire/numbers.js';
import type { Argument } from '../wire/packet.js';

/** Hands each number of a message to the mapper, and says whether it took any. */
export function handleEach(mapper: Mapper, args: Argument[], event: Omit<ControlEvent, 'value'>): boolean {
  return args
    .map(toNumber)
    .map((value, index) => value !== undefined && mapper.handle({ ...event, value, argument: index + 1 }))
    .includes(true);
}

function mappedMethod(mapper: Mapper, address: string, bindings: Binding[]): Method {
  const count = Math.max(...bindings.map(({ mapping }) => mapping.argument ?? 1));
  const byArgument = Array.from({ length: count }, (_, index) =>
    bindings.find((binding) => binding.hears({ argument: index + 1 })),
  );
  const [{ mode, mapping }] = bindings;
  const button = count === 1 && (mode === 'toggle' || mode === 'latching');
  return {
    address,
    description: `Mapped to ${mapping.to}`,
    slots: byArgument.map(() => POSITION),
    button,
    read: () => {
      // With an argument missing, any value sent for it would move a part of the control.
      const values = byArgument.map((binding) => binding?.shown());
      return values.every((value) => value !== undefined) ? values : [];
    },
    write: (args, origin) => {
      const isBare = button && toNumber(args[0]) === undefined;
      const bound = args.map((value, index) => (byArgument[index] ? value : null));
      // With no number for any of its mappings, this refuses the message.
      if (!isBare && bound.every((value) => toNumber(value) === undefined))
        numberAt(args, byArgument.findIndex(Boolean));
      // Learn has already been offered whatever it may take.
      const event = { control: { kind: 'osc', address }, origin, learnable: false } as const;
      // A bare press has no release of its own, and would pass for a long one.
      const [rest, down] = mapping.travel ?? [0, 1];
      const presses = bindings.some((each) => each.mapping.hold) ? [[down], [rest]] : [[down]];
      for (const values of isBare ? presses : [bound]) handleEach(mapper, values, event);
      return undefined;
    },
  };
}

export function mappedMethods(mapper: Mapper): Method[] {
  const bindings = mapper.bindings().filter(({ control }) => control.kind === 'osc');
  const addresses = new Set(bindings.map(({ mapping }) => mapping.from));
  const at = (address: string): Binding[] => bindings.filter(({ mapping }) => mapping.from === address);
  return [...addresses].map((address) => mappedMethod(mapper, address, at(address)));
}
