import { parseQuantity, type Quantity } from '../../../base/quantity.js';
import { parseSwitch } from '../../pedal/values.js';
import { described } from '../status.js';
import { optional, scalar, type Routes } from './route.js';

export const LEARN_TIMEOUT: Quantity = { name: 'timeout', unit: 's', min: 0.1, max: 600 };

export const MAPPING_ROUTES: Routes = {
  'POST /api/learn': {
    takes: ['target', 'timeout', 'add'],
    async answer({ pedal }, { fields, signal }) {
      const timeoutMs = optional(fields, 'timeout', (text) => 1000 * parseQuantity(LEARN_TIMEOUT, text));
      const add = optional(fields, 'add', (text) => parseSwitch('add', text));
      return described(
        await pedal.mapper.learn(String(scalar(fields, 'target')), { signal, timeoutMs, add }),
      );
    },
  },
  'POST /api/forget': {
    takes: ['target'],
    answer({ pedal }, { fields }) {
      const target = String(scalar(fields, 'target'));
      return { forgotten: pedal.mapper.forget(target === 'all' ? undefined : target).map(described) };
    },
  },
};
