import { useEffect, useState } from 'preact/hooks';
import { useCell } from '../link/cell.js';
import { visible } from '../ui/page.js';

/**
 * Browsers give a wake lock only to HTTPS and localhost, and a phone reaches the pedal by neither. But most keep
 * the screen on while a video plays, so this plays a blank one. Returns the function that stops it.
 */
function playBlankVideo(): () => void {
  const canvas = Object.assign(document.createElement('canvas'), { width: 16, height: 16 });
  const paint = (): void => canvas.getContext('2d')?.fillRect(0, 0, canvas.width, canvas.height);
  paint();
  const video = Object.assign(document.createElement('video'), {
    id: 'awake',
    muted: true,
    playsInline: true,
    ariaHidden: 'true',
  });
  video.srcObject = canvas.captureStream();
  document.body.append(video);
  // A phone that saves power may refuse. The page says that the screen may sleep in any case.
  video.play().catch(() => undefined);
  const timer = setInterval(paint, 1000);
  return () => {
    clearInterval(timer);
    video.srcObject = null;
    video.remove();
  };
}

/** Keeps the screen on, if it can. Returns whether the browser has promised to. */
export function useAwake(): boolean {
  const [promised, setPromised] = useState(false);
  // A browser drops the lock whenever the page is hidden.
  const isVisible = useCell(visible);
  useEffect(() => {
    if (!isVisible) return undefined;
    const lock = async (): Promise<() => void> => {
      const sentinel = await navigator.wakeLock.request('screen');
      sentinel.onrelease = () => setPromised(false);
      setPromised(true);
      return () => void sentinel.release();
    };
    const holding = lock().catch(playBlankVideo);
    return () => void holding.then((stop) => stop());
  }, [isVisible]);
  return promised;
}
