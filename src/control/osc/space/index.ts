import type { Mapper } from '../../mapping/mapper.js';
import { STOCK_ADDRESSES } from './addresses.js';
import { mappedMethods } from './mapped.js';
import type { Method } from './method.js';

function byAddress(methods: Method[]): Map<string, Method> {
  return new Map(methods.map((method) => [method.address, method]));
}

/** Labels go first and buttons last: a client that returns feedback is found out before it presses any. */
function rank({ write, button }: Method): number {
  return Number(write !== undefined) + Number(button === true);
}

/** Chataigne takes any OSCQuery node with children for a folder, so each such method is also a leaf among them. */
function leavesOf(methods: Method[]): Method[] {
  const folders = new Set(methods.map(({ address }) => address.slice(0, address.lastIndexOf('/'))));
  return methods
    .filter(({ address }) => folders.has(address))
    .map((method) => ({
      ...method,
      address: `${method.address}/${method.button ? 'press' : 'value'}`,
      onRequest: true,
      isLeaf: true,
    }));
}

/** Every address that means something: a mapped one, or else our own, or else one of a stock layout. */
export class AddressSpace {
  /** Those under /sallen. */
  readonly own: ReadonlyMap<string, Method>;
  readonly close: () => void;
  private methods = new Map<string, Method>();

  constructor(given: Method[], mapper: Mapper) {
    const own = [...given, ...leavesOf(given)];
    this.own = byAddress(own);
    const stock = STOCK_ADDRESSES.map(([address, meaning]) => ({
      ...(this.own.get(meaning) as Method),
      address,
    }));
    const rebuild = (): void => {
      this.methods = byAddress([...own, ...stock, ...mappedMethods(mapper)]);
    };
    rebuild();
    this.close = mapper.onChange(rebuild);
  }

  find(address: string): Method | undefined {
    return this.methods.get(address);
  }

  all(): Method[] {
    return [...this.methods.values()];
  }

  /** What feedback keeps up to date. */
  state(): Method[] {
    return this.all()
      .filter(({ read, onRequest }) => read && !onRequest)
      .sort((a, b) => rank(a) - rank(b));
  }
}
