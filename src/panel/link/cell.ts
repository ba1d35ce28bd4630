import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** A value that lives outside the components, and that they can follow. */
export class Cell<T> {
  private readonly listeners = new Set<() => void>();

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set value(value: T) {
    this.current = value;
    for (const listener of this.listeners) listener();
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

/** Draws the component again whenever `select` gives something else, so `select` must not build an object. */
export function usePart<T, Part>(cell: Cell<T>, select: (value: T) => Part): Part {
  const [, setDrawings] = useState(0);
  const part = select(cell.value);
  const drawn = useRef({ select, part });
  drawn.current = { select, part };
  useLayoutEffect(() => {
    const check = (): void => {
      if (!Object.is(drawn.current.select(cell.value), drawn.current.part)) setDrawings((count) => count + 1);
    };
    check();
    return cell.subscribe(check);
  }, [cell]);
  return part;
}

export function useCell<T>(cell: Cell<T>): T {
  return usePart(cell, (value) => value);
}
