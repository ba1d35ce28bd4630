import { parseQuantity, type Quantity } from '../../../base/quantity.js';
import { addMapping, deleteMapping, editMapping, listMappings, type Changes } from '../../mapping/edit.js';
import { MAPPING_KEYS } from '../../mapping/schema.js';
import type { Fields } from '../reply.js';
import { described } from '../status.js';
import { flag, optional, scalar, type Route, type Routes } from './route.js';

export const LEARN_TIMEOUT: Quantity = { name: 'timeout', unit: 's', min: 0.1, max: 600 };

function changesIn(fields: Fields): Changes {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => MAPPING_KEYS.includes(key)));
}

/** Only a guarded route may bind an action that could end a show. */
function learnRoute(guarded: boolean): Route {
  return {
    takes: ['target', 'timeout', 'add', 'hold'],
    guarded,
    async answer({ pedal }, { fields, signal }) {
      const timeoutMs = optional(fields, 'timeout', (text) => 1000 * parseQuantity(LEARN_TIMEOUT, text));
      const options = {
        signal,
        timeoutMs,
        add: flag(fields, 'add'),
        hold: flag(fields, 'hold'),
        mayGuard: guarded,
      };
      return described(await pedal.mapper.learn(String(scalar(fields, 'target')), options));
    },
  };
}

export const MAPPING_ROUTES: Routes = {
  'POST /api/learn': learnRoute(false),
  'POST /api/forget': {
    takes: ['target'],
    answer({ pedal }, { fields }) {
      const target = String(scalar(fields, 'target'));
      return { forgotten: pedal.mapper.forget(target === 'all' ? undefined : target).map(described) };
    },
  },
  'GET /api/mappings': {
    takes: [],
    guarded: true,
    answer: ({ pedal }) => ({ mappings: listMappings(pedal.mapper) }),
  },
  'POST /api/mappings/learn': learnRoute(true),
  'POST /api/mappings/add': {
    takes: ['id', ...MAPPING_KEYS],
    guarded: true,
    answer: ({ pedal }, { fields }) => addMapping(pedal, changesIn(fields), optional(fields, 'id', String)),
  },
  'POST /api/mappings/edit': {
    takes: ['id', 'reverse', ...MAPPING_KEYS],
    guarded: true,
    answer: ({ pedal }, { fields }) =>
      editMapping(pedal, String(scalar(fields, 'id')), changesIn(fields), flag(fields, 'reverse')),
  },
  'POST /api/mappings/delete': {
    takes: ['id'],
    guarded: true,
    answer: ({ pedal }, { fields }) => deleteMapping(pedal, String(scalar(fields, 'id'))),
  },
};
