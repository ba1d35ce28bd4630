import { summarise } from '../../presets/preset.js';
import { scalar, type Routes } from './route.js';

export const PRESET_ROUTES: Routes = {
  'POST /api/presets/recall': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => summarise(pedal.presets.recall(String(scalar(fields, 'name')))),
  },
  'POST /api/presets/save': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => summarise(pedal.presets.save(String(scalar(fields, 'name')))),
  },
  'POST /api/presets/delete': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => summarise(pedal.presets.remove(String(scalar(fields, 'name')))),
  },
};
