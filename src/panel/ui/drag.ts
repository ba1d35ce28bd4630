import type { HTMLAttributes } from 'preact';
import { useRef } from 'preact/hooks';

/** A finger that only means to tap still slides a little. */
const SLOP_PX = { finger: 8, mouse: 3 };

export interface Drag {
  /** With the distance from the press, in pixels to the right and down. */
  move(x: number, y: number, event: PointerEvent): void;
  /** `completed` is false if the browser took the pointer away. */
  end?(completed: boolean): void;
}

interface PointerPress {
  event: PointerEvent;
  drag?: Drag;
  isOver?: boolean;
}

/**
 * Gives the handlers for an element that is dragged, by one pointer at a time. `start` is called only once
 * the pointer has really moved. Otherwise `tap` is, with the press, and `doubleClick` after a second one.
 */
export function useDrag(
  start: (element: HTMLElement, press: PointerEvent) => Drag,
  tap?: (press: PointerEvent) => void,
  doubleClick?: () => void,
): HTMLAttributes<HTMLElement> & HTMLAttributes<HTMLDivElement> {
  const last = useRef<PointerPress | undefined>(undefined);
  const pressOf = ({ pointerId }: PointerEvent): PointerPress | undefined =>
    last.current?.event.pointerId === pointerId && !last.current.isOver ? last.current : undefined;
  const release = (event: PointerEvent): void => {
    const press = pressOf(event);
    if (!press) return;
    press.isOver = true;
    delete (event.currentTarget as HTMLElement).dataset.held;
    press.drag?.end?.(event.type === 'pointerup');
  };
  return {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0 || (last.current && !last.current.isOver)) return;
      event.preventDefault();
      (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
      last.current = { event };
    },
    onPointerMove(event: PointerEvent) {
      const [press, element] = [pressOf(event), event.currentTarget as HTMLElement];
      if (!press) return;
      const [x, y] = [event.clientX - press.event.clientX, event.clientY - press.event.clientY];
      if (!press.drag && Math.hypot(x, y) < SLOP_PX[event.pointerType === 'mouse' ? 'mouse' : 'finger'])
        return;
      element.dataset.held = '';
      (press.drag ??= start(element, press.event)).move(x, y, event);
    },
    // Or Chromium takes a quick drag for a flick, and spends the next tap on stopping it.
    onTouchMove: (event: TouchEvent) => last.current?.drag && event.cancelable && event.preventDefault(),
    onPointerUp: release,
    onPointerCancel: release,
    onLostPointerCapture: release,
    // Not at the release: the click that follows it would land on whatever the tap has opened.
    onClick() {
      if (last.current?.isOver && !last.current.drag) tap?.(last.current.event);
    },
    // A browser also counts a click and a drag as a double click.
    onDblClick() {
      if (!last.current?.drag) doubleClick?.();
    },
  };
}
