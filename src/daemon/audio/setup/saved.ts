import { UsageError } from '../../../base/errors.js';
import type { DaemonOptions } from '../../config/index.js';
import { readState, statePaths } from '../../state/format.js';
import type { AudioSettings } from '../settings.js';
import { readChoice, SECTION, settingsOf } from './choice.js';

/** The settings that a daemon with these options would start with. It reads the saved state, and touches nothing. */
export function savedSettings({ audio, audioLayers, stateDir }: DaemonOptions): AudioSettings {
  const { current, previous } = statePaths(stateDir);
  const stored = [current, previous].map(readState).find((reading) => reading.kind === 'good');
  try {
    return settingsOf(audioLayers, readChoice(stored?.extras.others[SECTION] ?? {}));
  } catch (error) {
    if (error instanceof UsageError) return audio;
    throw error;
  }
}
