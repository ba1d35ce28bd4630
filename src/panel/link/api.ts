/** The HTTP API. Every failure is an Error whose message is meant for the player. */

import type { Trouble } from '../../control/pedal/status.js';
import { word } from '../ui/trouble.js';
import { Cell } from './cell.js';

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

function noAnswer(): never {
  throw new Error('The pedal does not answer. Check the Wi-Fi, and try again.');
}

/** A call that needs the PIN asks for it, and is then made again. */
async function call<T>(route: string, request: RequestInit): Promise<T> {
  const response = await fetch(`/api/${route}`, request).catch(noAnswer);
  const body = (await response.json().catch(noAnswer)) as T & { error: string; trouble?: Trouble };
  if (response.ok) return body;
  if (response.status !== 401) throw new Error(body.trouble ? word(body.trouble) : body.error);
  if (await askForPin()) return call(route, request);
  throw new Error('Nothing was done, because this needs the PIN.');
}

export function get<T>(route: string): Promise<T> {
  return call(route, {});
}

/** A file is sent as it is. */
export function post<T>(route: string, fields: object = {}, signal?: AbortSignal): Promise<T> {
  return call(route, {
    method: 'POST',
    body: fields instanceof Blob ? fields : JSON.stringify(fields),
    signal,
  });
}
