/** Names come from users and devices, so they only ever enter the page as text nodes and attributes. */

export function byId<T extends Element = HTMLElement>(id: string): T {
  return document.querySelector(`#${id}`) as T;
}

export function create<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Leaves equal text alone: a screen reader would announce it again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttribute(element: Element, name: string, value: string | number | boolean): void {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** Wraps `draw` so that it runs only for data unlike the last, which keeps focus and open menus in place. */
export function whenChanged<T>(draw: (data: T) => void): (data: T) => void {
  let drawn: string | undefined;
  return (data) => {
    const json = JSON.stringify(data);
    if (json !== drawn) draw(data);
    drawn = json;
  };
}

/** Follows one pointer from press to release. `start` returns what to do at each move. */
export function onDrag(
  element: HTMLElement,
  start: (press: PointerEvent) => (move: PointerEvent) => void,
): void {
  let drag: { pointerId: number; move: (event: PointerEvent) => void } | undefined;
  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || drag) return;
    event.preventDefault();
    element.setPointerCapture(event.pointerId);
    element.classList.add('held');
    drag = { pointerId: event.pointerId, move: start(event) };
  });
  element.addEventListener('pointermove', (event) => {
    if (event.pointerId === drag?.pointerId) drag.move(event);
  });
  for (const type of ['pointerup', 'pointercancel', 'lostpointercapture'] as const) {
    element.addEventListener(type, (event) => {
      if (event.pointerId !== drag?.pointerId) return;
      drag = undefined;
      element.classList.remove('held');
    });
  }
}
