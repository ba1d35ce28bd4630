/** The state file. A change that an older release would misread takes a new version. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf, messageOf } from '../../control/errors.js';
import { mappingSchema } from '../../control/mapping/schema.js';

export const STATE_VERSION = 1;

/** Any name passes: the store takes those that it knows, and clamps them. */
const values = z.record(z.string(), z.number());

const stateSchema = z.object({
  version: z.literal(STATE_VERSION),
  parameters: values,
  preset: z.string().optional(),
  presets: z.array(z.object({ name: z.string().min(1), description: z.string().optional(), values })),
  mappings: z.array(mappingSchema),
});

export type State = z.output<typeof stateSchema>;

export type Reading = { path: string } & (
  | { kind: 'good'; state: State }
  | { kind: 'missing' }
  | { kind: 'damaged'; cause: string }
  | { kind: 'forbidden'; error: unknown }
  | { kind: 'newer'; version: number }
);

export function statePaths(dir: string): Record<'current' | 'previous' | 'draft', string> {
  const [current, previous, draft] = ['', '.previous', '.draft'].map((part) =>
    join(dir, `state${part}.json`),
  );
  return { current, previous, draft };
}

export function formatState(state: Omit<State, 'version'>): string {
  return `${JSON.stringify({ version: STATE_VERSION, ...state }, null, 2)}\n`;
}

export function readState(path: string): Reading {
  try {
    const text = readFileSync(path, 'utf8').trim();
    if (text === '') return { path, kind: 'damaged', cause: 'it is empty' };
    const data = JSON.parse(text) as { version?: unknown } | null;
    const version = Number(data?.version);
    if (version > STATE_VERSION) return { path, kind: 'newer', version };
    const { data: state, error } = stateSchema.safeParse(data);
    if (state) return { path, kind: 'good', state };
    const [issue] = error.issues;
    return { path, kind: 'damaged', cause: `${issue.path.join('.') || 'its content'} is not valid` };
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return { path, kind: 'missing' };
    if (codeOf(error) === 'EACCES') return { path, kind: 'forbidden', error };
    const cause = error instanceof SyntaxError ? 'it is not whole JSON' : messageOf(error);
    return { path, kind: 'damaged', cause };
  }
}

/** The last good state, read without a lock and without touching anything. */
export function peekState(dir: string): State | undefined {
  const { current, previous } = statePaths(dir);
  return [current, previous].map(readState).find((reading) => reading.kind === 'good')?.state;
}
