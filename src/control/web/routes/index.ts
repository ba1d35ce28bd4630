/** Every route under /api. */

import { LIVE_ROUTES } from '../live.js';
import { ACCESS_ROUTES } from './access.js';
import { AUDIO_ROUTES } from './audio.js';
import { BACKUP_ROUTES } from './backup.js';
import { BLUETOOTH_ROUTES } from './bluetooth.js';
import { KEYS_ROUTES } from './keys.js';
import { LISTENING_ROUTES } from './listening.js';
import { MAPPING_ROUTES } from './mappings.js';
import { OSC_ROUTES } from './osc.js';
import { PLAYING_ROUTES } from './playing.js';
import { PRESET_ROUTES } from './presets.js';
import type { Routes } from './route.js';
import { SET_LIST_ROUTES } from './setlists.js';

export const ROUTES: Routes = {
  ...PLAYING_ROUTES,
  ...LIVE_ROUTES,
  ...PRESET_ROUTES,
  ...SET_LIST_ROUTES,
  ...BACKUP_ROUTES,
  ...ACCESS_ROUTES,
  ...MAPPING_ROUTES,
  ...KEYS_ROUTES,
  ...BLUETOOTH_ROUTES,
  ...OSC_ROUTES,
  ...AUDIO_ROUTES,
  ...LISTENING_ROUTES,
};
