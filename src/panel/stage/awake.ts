import { useEffect, useState } from 'preact/hooks';
import { useCell } from '../link/cell.js';
import { visible } from '../ui/page.js';
// ffmpeg -f lavfi -i color=black:s=16x16:r=1 -f lavfi -i anullsrc=r=8000:cl=mono -t 20 -c:v libx264 -profile:v baseline
//   -bsf:v filter_units=remove_types=6 -c:a aac -fflags +bitexact -flags +bitexact -movflags +faststart blank.mp4
import BLANK from './blank.mp4';

/** `promised` by the browser, `tried` with a video, or waiting for the tap without which the video may not play. */
export type Wakefulness = 'promised' | 'tried' | 'needs-tap';

/**
 * Browsers give a wake lock only to HTTPS and localhost, and a phone reaches the pedal by neither. But most keep
 * the screen on while a video plays, so this plays a black and silent one. Returns the function that stops it.
 *
 * WebKit's `shouldDisableSleep` counts a video only if it has a sound track, is not muted and does not loop.
 * Elsewhere it stays muted, so that it needs no tap and stops no backing track.
 */
function playBlankVideo(tell: (state: Wakefulness) => void): () => void {
  const video = Object.assign(document.createElement('video'), {
    id: 'awake',
    src: BLANK,
    muted: !CSS.supports('-webkit-touch-callout', 'none'),
    playsInline: true,
    ariaHidden: 'true',
  });
  // Where an iPhone has this, it lets other apps' sound go on.
  const { audioSession } = navigator as { audioSession?: { type: string } };
  if (audioSession) audioSession.type = 'ambient';
  const stopped = new AbortController();
  const on = (target: EventTarget, type: string, act: () => unknown): void =>
    target.addEventListener(type, act, { signal: stopped.signal, capture: true });
  const play = (): unknown => video.play().catch(() => stopped.signal.aborted || tell('needs-tap'));
  on(video, 'timeupdate', () => video.currentTime > video.duration / 2 && (video.currentTime = 0));
  on(video, 'playing', () => tell('tried'));
  on(video, 'pause', () => tell('needs-tap'));
  // An iPhone makes no click of a tap on plain text.
  for (const type of ['click', 'touchend']) on(document, type, play);
  document.body.append(video);
  play();
  return () => {
    stopped.abort();
    video.pause();
    video.remove();
  };
}

/** Keeps the screen on, if it can. */
export function useAwake(): Wakefulness {
  const [state, setState] = useState<Wakefulness>('tried');
  // A browser drops the lock whenever the page is hidden.
  const isVisible = useCell(visible);
  useEffect(() => {
    if (!isVisible) return undefined;
    const lock = async (): Promise<() => void> => {
      const sentinel = await navigator.wakeLock.request('screen');
      sentinel.onrelease = () => setState('tried');
      setState('promised');
      return () => void sentinel.release();
    };
    const holding = lock().catch(() => playBlankVideo(setState));
    return () => void holding.then((stop) => stop());
  }, [isVisible]);
  return state;
}
