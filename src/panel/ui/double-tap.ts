/** The second tap of a double tap is meant for what the first one hit. If that has gone, it must hit nothing. */

const SOON_MS = 400;
const NEAR_PX = 32;

let first: { click: MouseEvent; control: Element } | undefined;
let isStray = false;

function followsFirst({ timeStamp, clientX, clientY }: PointerEvent): boolean {
  if (!first) return false;
  const { click, control } = first;
  const isNear = Math.hypot(clientX - click.clientX, clientY - click.clientY) < NEAR_PX;
  if (!isNear || timeStamp - click.timeStamp > SOON_MS) return false;
  return !control.contains(document.elementFromPoint(click.clientX, click.clientY));
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

function onPress(event: PointerEvent): void {
  isStray = followsFirst(event);
  if (isStray) swallow(event);
}

function onClick(click: MouseEvent): void {
  // A click with no pointer comes from a key, or from the page itself.
  if (click.detail === 0) return;
  if (isStray) return swallow(click);
  const target = click.target as Element;
  first = { click, control: target.closest('button, a, label, .control') ?? target };
}

export function guardDoubleTaps(): void {
  addEventListener('pointerdown', onPress, { capture: true });
  addEventListener('click', onClick, { capture: true });
}
