import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

const SMALLEST_PX = 14;
/** A word that would have to be smaller than this is split between lines instead. */
const SPLIT_BELOW_PX = 28;

/** Returns the size that it has set. */
function fit(box: HTMLElement, overflowWrap: 'normal' | 'anywhere'): number {
  const text = box.firstElementChild as HTMLElement;
  text.style.overflowWrap = overflowWrap;
  let [fitsPx, tooLargePx] = [SMALLEST_PX, box.clientHeight];
  while (tooLargePx - fitsPx > 1) {
    const sizePx = Math.floor((fitsPx + tooLargePx) / 2);
    text.style.fontSize = `${sizePx}px`;
    if (text.scrollWidth > box.clientWidth || text.offsetHeight > box.clientHeight) tooLargePx = sizePx;
    else fitsPx = sizePx;
  }
  text.style.fontSize = `${fitsPx}px`;
  return fitsPx;
}

/** Text as large as its box allows. The box gets its size from the layout alone. */
export function Fitted({ text }: { text: string }): VNode {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current as HTMLElement;
    const observer = new ResizeObserver(() => {
      if (fit(element, 'normal') < SPLIT_BELOW_PX) fit(element, 'anywhere');
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [text]);
  return (
    <div ref={box} class="fitted">
      <span>{text}</span>
    </div>
  );
}
