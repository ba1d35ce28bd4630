import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** As `.row` is in lists.css. */
export const ROW_PX = 56;
/** Rows beyond each edge, for a quick flick and for the Tab key. */
const SPARE_ROWS = 12;

interface LongListProps<T> {
  label: string;
  items: readonly T[];
  /** What goes into one row. */
  row: (item: T) => VNode;
  /** The row that is in view at the start. */
  startAt?: number;
}

/** A list that scrolls, and draws only the rows near the screen. */
export function LongList<T>({ label, items, row, startAt = 0 }: LongListProps<T>): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(startAt);
  useLayoutEffect(() => {
    if (!box.current) return;
    box.current.scrollTop = (startAt + 0.5) * ROW_PX - box.current.clientHeight / 2;
    setTop(Math.floor(box.current.scrollTop / ROW_PX));
  }, []);
  const first = Math.max(0, Math.min(top, items.length) - SPARE_ROWS);
  const count = Math.ceil(Math.max(screen.width, screen.height, innerHeight) / ROW_PX) + 2 * SPARE_ROWS;
  return (
    <div
      ref={box}
      class="scroller"
      onScroll={({ currentTarget }) => setTop(Math.floor(currentTarget.scrollTop / ROW_PX))}
    >
      <ul
        aria-label={label}
        style={{ height: `${items.length * ROW_PX}px`, paddingTop: `${first * ROW_PX}px` }}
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
