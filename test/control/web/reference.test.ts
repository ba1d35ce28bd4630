import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ROUTES } from '../../../src/control/web/routes/index.js';

it('docs/reference/api.md has every route, and marks those that need the PIN', () => {
  const rows = [
    ...readFileSync('docs/reference/api.md', 'utf8').matchAll(/^\| `((?:GET|POST) \S+)` +\| (yes)?/gm),
  ];
  const documented = Object.fromEntries(rows.map(([, route, pin]) => [route, pin === 'yes']));
  const served = Object.entries(ROUTES).map(([route, { guarded = false }]) => [route, guarded]);
  expect(documented).toEqual(Object.fromEntries(served));
});
