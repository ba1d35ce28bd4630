import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Rows beyond each edge, for a quick flick and for the Tab key. */
const SPARE_ROWS = 12;

/** As `.row` is in lists.css. It grows with the size of the text. */
export function rowPx(): number {
  return 3.5 * parseFloat(getComputedStyle(document.documentElement).fontSize);
}

interface LongListProps<T> {
  label: string;
  items: readonly T[];
  /** What goes into one row. */
  row: (item: T) => VNode;
  /** The row that is brought into view whenever it changes, or -1. */
  current: number;
}

/** A list that scrolls, and draws only the rows near the screen. */
export function LongList<T>({ label, items, row, current }: LongListProps<T>): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [heightPx] = useState(rowPx);
  const [top, setTop] = useState(0);
  useLayoutEffect(() => {
    if (!box.current || current < 0) return;
    const { scrollTop, clientHeight } = box.current;
    const middlePx = (current + 0.5) * heightPx;
    // A row that was tapped is in view, and must not move from under the finger.
    if (middlePx + heightPx / 2 > scrollTop && middlePx - heightPx / 2 < scrollTop + clientHeight) return;
    box.current.scrollTop = middlePx - clientHeight / 2;
    setTop(Math.floor(box.current.scrollTop / heightPx));
  }, [current]);
  const first = Math.max(0, Math.min(top, items.length) - SPARE_ROWS);
  const count = Math.ceil(Math.max(screen.width, screen.height, innerHeight) / heightPx) + 2 * SPARE_ROWS;
  return (
    <div
      ref={box}
      class="scroller"
      onScroll={({ currentTarget }) => setTop(Math.floor(currentTarget.scrollTop / heightPx))}
    >
      <ul
        aria-label={label}
        style={{ height: `${items.length * heightPx}px`, paddingTop: `${first * heightPx}px` }}
      >
        {items.slice(first, first + count).map((item, index) => (
          <li key={first + index} class="row" aria-posinset={first + index + 1} aria-setsize={items.length}>
            {row(item)}
          </li>
        ))}
      </ul>
    </div>
  );
}
