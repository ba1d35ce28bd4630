import { listPresets } from '../../control/presets/list.js';
import type { ListedPreset } from '../../control/presets/preset.js';
import { OVERLAY_KEY, presetsUnder } from '../backup/overlay.js';
import type { DaemonOptions } from '../config/index.js';
import { peekStored } from './format.js';

/** The presets that a daemon with these options would have. */
export function knownPresets({ presets, stateDir }: DaemonOptions): ListedPreset[] {
  const { state, extras } = peekStored(stateDir) ?? {};
  const configured = presetsUnder(extras?.others[OVERLAY_KEY], presets);
  return listPresets({ configured, saved: state?.presets, numbers: state?.numbers }).presets;
}
