/** Every route under /api. */

import { LISTENING_ROUTES } from './listening.js';
import { MAPPING_ROUTES } from './mappings.js';
import { PLAYING_ROUTES } from './playing.js';
import { PRESET_ROUTES } from './presets.js';
import type { Routes } from './route.js';

export const ROUTES: Routes = { ...PLAYING_ROUTES, ...PRESET_ROUTES, ...MAPPING_ROUTES, ...LISTENING_ROUTES };
