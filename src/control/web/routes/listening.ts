import type { TunerReading } from '../../pedal/listening-status.js';
import type { Routes } from './route.js';

export interface TunerAnswer {
  /** Null while no note sounds. */
  tuner: TunerReading | null;
  referenceHz: number;
}

export const LISTENING_ROUTES: Routes = {
  'GET /api/tuner': {
    answer({ pedal }): TunerAnswer {
      return { tuner: pedal.tuner.listen(), referenceHz: pedal.store.get('tuner.reference') };
    },
  },
  'POST /api/trim/measure': { takes: [], answer: ({ pedal }, { signal }) => pedal.trimmer.measure(signal) },
};
