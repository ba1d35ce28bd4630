/** Finds the route for a request under /api, and checks the caller and the fields against it. */

import type { IncomingMessage, ServerResponse } from 'node:http';
import { UsageError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { checkExpected } from '../presets/expected.js';
import { FILE_KINDS, tooLarge } from '../presets/file.js';
import { needsPin } from './access.js';
import { checkDeadline } from './deadline.js';
import type { Limits } from './limits.js';
import { discardBody, parseFields, readBody, Refusal, sendJson, type Fields } from './reply.js';
import { ROUTES } from './routes/index.js';
import type { Call, Route, Services } from './routes/route.js';

/** A photo or a recording, chosen by mistake, still gets its answer. */
const WRONG_FILE_BYTES = 256 * 2 ** 20;

function findRoute(method: string, path: string): Route {
  if (`${method} ${path}` in ROUTES) return ROUTES[`${method} ${path}`];
  const known = Object.keys(ROUTES).map((route) => route.split(' '));
  const allowed = known.find((route) => route[1] === path)?.[0];
  if (allowed) throw new Refusal(405, `${path} takes ${allowed}.`, { Allow: allowed });
  const paths = known.map((route) => route[1]);
  throw new Refusal(404, `There is no such route. ${suggest(path, paths)}`);
}

function refuseStrayFields({ takes }: Route, path: string, fields: Fields): void {
  const stray = takes && Object.keys(fields).find((name) => !takes.includes(name));
  if (!takes || stray === undefined) return;
  const hint = takes.length > 0 ? suggest(stray, takes) : 'It takes none.';
  throw new UsageError(`${path} has no field ${JSON.stringify(stray)}. ${hint}`);
}

function within<T>(limitMs: number, arriving: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Refusal(408, 'The request took too long to arrive.')), limitMs);
    void arriving.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export async function answerApi(
  request: IncomingMessage,
  response: ServerResponse,
  { method, path, query }: { method: string; path: string; query: URLSearchParams },
  services: Services & { limits: Limits },
): Promise<void> {
  const { access, limits, pedal } = services;
  const [route, caller] = [findRoute(method, path), access.identify(request)];
  const { file } = route;
  const maxBytes = file ? FILE_KINDS[file].maxBytes : (route.maxBytes ?? limits.messageBytes);
  // Before the body is kept, so that only a trusted caller can make us hold a large one.
  if (!route.alwaysOpen && !access.allows(caller, route.guarded)) {
    await within(limits.patienceMs, discardBody(request, maxBytes)).catch(() => undefined);
    throw needsPin();
  }
  const abandoned = new AbortController();
  response.once('close', () => response.writableFinished || abandoned.abort());

  const body = await within(
    file ? limits.uploadMs : limits.patienceMs,
    readBody(request, maxBytes, file && tooLarge(file)),
  ).catch(async (error: unknown) => {
    if (file) await discardBody(request, WRONG_FILE_BYTES);
    throw error;
  });
  // A JSON object, whatever the Content-Type says. An empty body counts as `{}`.
  const text = file ? '' : body.toString();
  const { expect, ...fields } = text.trim() ? parseFields(text) : {};
  refuseStrayFields(route, path, fields);

  const headers = new Map<string, string>();
  const port = request.socket.localPort ?? 0;
  checkDeadline(request.headers['sallen-deadline']);
  checkExpected(pedal.presets, { expect, name: fields.name });
  const { signal } = abandoned;
  const call = { fields, expect: expect as Call['expect'], body, query, caller, port, headers, signal };
  const act = (): Promise<object> => Promise.resolve(route.answer(services, call));
  const answer = await (method === 'GET' ? act() : pedal.disk.confirm(act));
  sendJson(response.setHeaders(headers), 200, answer);
}
