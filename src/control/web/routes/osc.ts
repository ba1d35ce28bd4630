import type { Routes } from './route.js';

export const OSC_ROUTES: Routes = {
  'POST /api/osc/ignore-timetags': { takes: [], answer: ({ osc }) => ({ hosts: osc.ignoreFastClocks() }) },
};
