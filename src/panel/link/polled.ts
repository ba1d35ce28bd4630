import { useEffect, useState } from 'preact/hooks';
import { visible } from '../ui/page.js';
import { get } from './api.js';
import { useCell } from './cell.js';
import { link } from './link.js';

/** A device that is plugged in shows up within this time. */
const REFRESH_MS = 2000;

/**
 * What a route answers, kept fresh while someone looks. Pause it during a change, so that no answer from before
 * the change arrives after it, and set what the change answers.
 */
export function usePolled<T>(
  route: string,
  paused: boolean,
  first?: T,
): [T | undefined, (answer: T) => void] {
  const [answer, setAnswer] = useState(first);
  const [connection, isVisible] = [useCell(link.connection), useCell(visible)];
  const isWanted = connection === 'open' && isVisible && !paused;
  useEffect(() => {
    if (!isWanted) return undefined;
    let [isCurrent, timer] = [true, 0];
    const refresh = async (): Promise<void> => {
      const fresh = await get<T>(route).catch(() => undefined);
      if (!isCurrent) return;
      if (fresh) setAnswer(fresh);
      timer = setTimeout(() => void refresh(), REFRESH_MS);
    };
    void refresh();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [route, isWanted]);
  return [answer, setAnswer];
}
