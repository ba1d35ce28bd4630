import type { AudioSetup } from '../../pedal/setup-status.js';
import { Refusal } from '../reply.js';
import type { Sources } from '../status.js';
import type { Routes } from './route.js';

function setupOf({ pedal }: Sources): AudioSetup {
  if (!pedal.audioSetup) throw new Refusal(404, 'This sallen has no audio device to choose.');
  return pedal.audioSetup;
}

export const AUDIO_ROUTES: Routes = {
  'GET /api/faults': { guarded: true, answer: ({ pedal }) => pedal.faults?.report() ?? { faults: [] } },
  'GET /api/audio': { answer: (sources) => setupOf(sources).view() },
  'POST /api/audio/choose': {
    takes: ['device', 'inputDevice', 'outputDevice', 'input', 'frames', 'periods', 'rate'],
    guarded: true,
    async answer(sources, { fields }) {
      const setup = setupOf(sources);
      await setup.choose(fields);
      return setup.view();
    },
  },
  'POST /api/audio/reset': {
    takes: [],
    guarded: true,
    async answer(sources) {
      const setup = setupOf(sources);
      await setup.reset();
      return setup.view();
    },
  },
};
