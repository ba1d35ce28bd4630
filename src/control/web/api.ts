/** Finds the route for a call under /api, and checks the call's fields against it. */

import { UsageError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { Refusal } from './reply.js';
import { ROUTES } from './routes/index.js';
import type { Call, Route } from './routes/route.js';
import type { Sources } from './status.js';

function findRoute({ method, path }: Call): Route {
  if (`${method} ${path}` in ROUTES) return ROUTES[`${method} ${path}`];
  const known = Object.keys(ROUTES).map((route) => route.split(' '));
  const allowed = known.find((route) => route[1] === path)?.[0];
  if (allowed) throw new Refusal(405, `${path} takes ${allowed}.`, { Allow: allowed });
  const paths = known.map((route) => route[1]);
  throw new Refusal(404, `There is no such route. ${suggest(path, paths)}`);
}

export async function answerApi(call: Call, sources: Sources): Promise<object> {
  const route = findRoute(call);
  const { takes } = route;
  const stray = takes && Object.keys(call.fields).find((name) => !takes.includes(name));
  if (takes && stray !== undefined) {
    const hint = takes.length > 0 ? suggest(stray, takes) : 'It takes none.';
    throw new UsageError(`${call.path} has no field ${JSON.stringify(stray)}. ${hint}`);
  }
  return route.answer(sources, call);
}
