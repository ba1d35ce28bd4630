import type { AudioSetup } from '../../pedal/setup-status.js';
import { type Fields, Refusal } from '../reply.js';
import type { StatusSources } from '../status.js';
import type { Route, Routes } from './route.js';

function setupOf({ pedal }: StatusSources): AudioSetup {
  if (!pedal.audioSetup) throw new Refusal(404, 'This sallen has no audio device to choose.');
  return pedal.audioSetup;
}

/** A route that changes something, and then answers as the GET does. */
function changing(takes: string[], change: (setup: AudioSetup, fields: Fields) => Promise<void>): Route {
  return {
    takes,
    guarded: true,
    async answer(sources, { fields }) {
      const setup = setupOf(sources);
      await change(setup, fields);
      return setup.view();
    },
  };
}

export const AUDIO_ROUTES: Routes = {
  'GET /api/audio': { answer: (sources) => setupOf(sources).view() },
  'POST /api/audio/choose': changing(
    ['device', 'inputDevice', 'outputDevice', 'input', 'frames', 'periods', 'rate'],
    (setup, fields) => setup.choose(fields),
  ),
  'POST /api/audio/reset': changing([], (setup) => setup.reset()),
  'POST /api/audio/mend': changing([], (setup) => setup.setMixer('mend')),
  'POST /api/audio/leave': changing([], (setup) => setup.setMixer('leave')),
  'GET /api/faults': { guarded: true, answer: ({ pedal }) => pedal.faults?.report() ?? { faults: [] } },
};
