import { expect, it } from 'vitest';
import { ROUTES } from '../../../src/control/web/routes/index.js';
import { PROBED_PATHS } from './index.js';

it('every route has a probe, so that the next release records it', () => {
  const paths = Object.keys(ROUTES).map((route) => route.split(' ')[1]);
  const missing = paths.filter((path) => !PROBED_PATHS.includes(path));
  expect(missing, 'Add these to ROUTE_SCENES in test/compat/probes/scenes.ts').toEqual([]);
});
