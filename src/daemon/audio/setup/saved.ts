import { UsageError } from '../../../base/errors.js';
import type { DaemonOptions } from '../../config/index.js';
import { readState, statePaths } from '../../state/format.js';
import { CardMemory } from '../card-memory.js';
import type { Remembered } from '../device/remembered.js';
import type { AudioSettings } from '../settings.js';
import { readChoice, SECTION, settingsOf } from './choice.js';

function savedSettings({ audio, audioLayers, stateDir }: DaemonOptions): AudioSettings {
  const { current, previous } = statePaths(stateDir);
  const stored = [current, previous].map(readState).find((reading) => reading.kind === 'good');
  try {
    return settingsOf(audioLayers, readChoice(stored?.extras.others[SECTION] ?? {}));
  } catch (error) {
    if (error instanceof UsageError) return audio;
    throw error;
  }
}

/** What a daemon with these options would start with. It reads the state folder, and touches nothing. */
export function savedRequest(options: DaemonOptions): { settings: AudioSettings; remembered: Remembered[] } {
  const { cards } = new CardMemory(options.stateDir, { warn: () => undefined });
  return { settings: savedSettings(options), remembered: cards };
}
