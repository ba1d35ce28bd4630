import { UsageError } from '../../../base/errors.js';
import type { DaemonOptions } from '../../config/index.js';
import { readState, statePaths } from '../../state/format.js';
import { CardMemory } from '../card-memory.js';
import type { Request } from '../device/stream.js';
import { SEEN_SECTION, SeenCards } from '../seen-cards.js';
import { readChoice, SECTION, settingsOf } from './choice.js';

/** Undefined if the section is of no use. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** What a daemon with these options would start with. It reads the state folder, and touches nothing. */
export function savedRequest({
  audio,
  audioLayers,
  stateDir,
}: DaemonOptions): Required<Pick<Request, 'settings' | 'remembered' | 'seen'>> {
  const { current, previous } = statePaths(stateDir);
  const sections = [current, previous].map(readState).find((reading) => reading.kind === 'good')
    ?.extras.others;
  const seen = new SeenCards();
  attempt(() => seen.restore(sections?.[SEEN_SECTION]));
  return {
    settings: attempt(() => settingsOf(audioLayers, readChoice(sections?.[SECTION] ?? {}))) ?? audio,
    remembered: new CardMemory(stateDir, { warn: () => undefined }).cards,
    seen: seen.ids,
  };
}
