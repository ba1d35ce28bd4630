/** Set lists that were edited and not saved. They outlast Back, ✕ and a reload, until they are saved or discarded. */

import type { SetListSummary } from '../../control/presets/status.js';
import { Cell } from '../link/cell.js';

/** `revision` is that of the list which it began as, or null for a new one. */
export interface Draft extends Pick<SetListSummary, 'name' | 'songs'> {
  revision: string | null;
}

const KEY = 'set-list-drafts-1';

function read(): Map<string, Draft> {
  try {
    return new Map(JSON.parse(localStorage.getItem(KEY) ?? '[]') as [string, Draft][]);
  } catch {
    return new Map();
  }
}

/** By the list's name on the pedal. */
export const drafts = new Cell(read());

/** For a list that the pedal does not have yet. No name has a line break. */
export function newKey(): string {
  return `\n${Date.now()}`;
}

export function keepDraft(name: string, draft: Draft | undefined): void {
  const kept = new Map(drafts.value);
  if (draft) kept.set(name, draft);
  else kept.delete(name);
  drafts.value = kept;
  try {
    localStorage.setItem(KEY, JSON.stringify([...kept]));
  } catch {
    // A browser that stores nothing still has it until the page is left.
  }
}
