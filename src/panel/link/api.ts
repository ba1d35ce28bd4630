/** The HTTP API. Every failure is an Error whose message is meant for the player. */

import type { Trouble } from '../../control/pedal/status.js';
import { word } from '../ui/trouble.js';
import { Cell } from './cell.js';
import { ANSWER_MS, LATE_MS, onPedal } from './clock.js';

/** `locked` is a pedal that asks for the PIN before anything else. `off` was switched off from this page. */
export type Connection = 'starting' | 'open' | 'lost' | 'locked' | 'off';

export const connection = new Cell<Connection>('starting');

/** It may have been done in time, with only the answer lost. */
export const TOO_SLOW = 'The pedal did not answer in time. If that is not done yet, it will not be.';

/** The pedal has made the change, and goes on trying to write it to its disk. */
export class NotOnDisk extends Error {}

interface CallLimits {
  /** The pedal drops a request that takes longer to arrive. */
  arriveMs?: number;
  answerMs: number;
}

const NO_ANSWER = 'The pedal does not answer. Check the Wi-Fi, and try again.';
const MAY_BE_DONE = 'The pedal does not answer. That may have been done: check the Wi-Fi, and look.';
const LIMITS = {
  playing: { arriveMs: LATE_MS, answerMs: ANSWER_MS },
  // Learning a control and trying an interface take long on purpose. A lost connection ends the wait sooner.
  usual: { arriveMs: 5000, answerMs: 60_000 },
  file: { answerMs: 600_000 },
} satisfies Record<string, CallLimits>;

/** While calls wait for the PIN: tells them whether it was given. */
export const pinWanted = new Cell<((given: boolean) => void) | undefined>(undefined);

/** Resolves to whether it was given. */
export function askForPin(): Promise<boolean> {
  const earlier = pinWanted.value;
  return new Promise((resolve) => {
    pinWanted.value = (given) => {
      pinWanted.value = undefined;
      earlier?.(given);
      resolve(given);
    };
  });
}

// A pedal that guards everything has a page of its own for the PIN. What waited for it would be stale after that.
connection.subscribe(() => connection.value === 'locked' && pinWanted.value?.(false));

async function exchange(route: string, request: RequestInit, limits: CallLimits): Promise<[number, unknown]> {
  const waiting = new AbortController();
  const giveUp = (): void => waiting.abort();
  const timer = setTimeout(giveUp, limits.answerMs);
  request.signal?.addEventListener('abort', giveUp);
  // A file can take up so much of a slow link that the connection seems lost.
  const unsubscribe = connection.subscribe(
    () => connection.value === 'lost' && limits !== LIMITS.file && giveUp(),
  );
  const deadline = limits.arriveMs && onPedal(performance.now() + limits.arriveMs);
  const headers = deadline && connection.value === 'open' ? { 'Sallen-Deadline': `${deadline}` } : undefined;
  try {
    const response = await fetch(`/api/${route}`, { ...request, headers, signal: waiting.signal });
    return [response.status, await response.json()];
  } catch {
    if (limits === LIMITS.playing) throw new Error(TOO_SLOW);
    throw new Error(request.method === 'POST' ? MAY_BE_DONE : NO_ANSWER);
  } finally {
    clearTimeout(timer);
    unsubscribe();
  }
}

/** A call that needs the PIN asks for it, and is then made again. */
async function call<T>(route: string, request: RequestInit, limits: CallLimits): Promise<T> {
  // Without the connection it would go out with no deadline, and could act at any later time.
  if (limits === LIMITS.playing && connection.value !== 'open')
    throw new Error('Nothing was done, because there is no connection to the pedal.');
  const [status, body] = await exchange(route, request, limits);
  if (status === 200) return body as T;
  const { error, trouble } = body as { error: string; trouble?: Trouble };
  if (status !== 401) throw new (status === 507 ? NotOnDisk : Error)(trouble ? word(trouble) : error);
  if (await askForPin()) return call(route, request, limits);
  throw new Error('Nothing was done, because this needs the PIN.');
}

export function get<T>(route: string): Promise<T> {
  return call(route, {}, route === 'backup' ? LIMITS.file : LIMITS.usual);
}

/** A file is sent as it is. */
export function post<T>(route: string, fields: object = {}, signal?: AbortSignal): Promise<T> {
  const [body, limits] =
    fields instanceof Blob ? [fields, LIMITS.file] : [JSON.stringify(fields), LIMITS.usual];
  return call(route, { method: 'POST', body, signal }, limits);
}

/** For what changes the sound, and so must happen now or not at all. */
export function perform<T>(route: string, fields: object = {}): Promise<T> {
  return call(route, { method: 'POST', body: JSON.stringify(fields) }, LIMITS.playing);
}
