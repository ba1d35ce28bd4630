import type { KeyPicker } from '../../pedal/keys-status.js';
import { Refusal } from '../reply.js';
import type { StatusSources } from '../status.js';
import { scalar, type Route, type Routes } from './route.js';

function keysOf({ pedal }: StatusSources): KeyPicker {
  if (!pedal.keys) throw new Refusal(404, 'This sallen reads no input devices.');
  return pedal.keys;
}

function change(verb: 'pick' | 'drop'): Route {
  return {
    takes: ['name'],
    guarded: true,
    answer(sources, { fields }) {
      const keys = keysOf(sources);
      keys[verb](String(scalar(fields, 'name')));
      return keys.view();
    },
  };
}

export const KEYS_ROUTES: Routes = {
  'GET /api/keys': { guarded: true, answer: (sources) => keysOf(sources).view() },
  'POST /api/keys/pick': change('pick'),
  'POST /api/keys/drop': change('drop'),
};
