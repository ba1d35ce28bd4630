/** What a route is, and how it reads its fields. GET reads and POST acts; both answer a JSON object. */

import { UsageError } from '../../../base/errors.js';
import type { Fields } from '../reply.js';
import type { Sources } from '../status.js';

export interface Call {
  method: string;
  path: string;
  fields: Fields;
  /** Aborts when the caller hangs up. */
  signal: AbortSignal;
}

export interface Route {
  /** The fields that it takes, if they are not parameter names. A misspelt one must not pass for absent. */
  takes?: string[];
  /** It could end a show. */
  guarded?: boolean;
  answer(sources: Sources, call: Call): object | Promise<object>;
}

/** By method and path, such as "POST /api/tap". */
export type Routes = Record<string, Route>;

export function scalar(fields: Fields, name: string): string | number | boolean {
  const value = fields[name];
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  throw new UsageError(`${JSON.stringify(name)} must be given, as text or a number.`);
}

export function optional<T>(fields: Fields, name: string, read: (value: string) => T): T | undefined {
  return name in fields ? read(String(scalar(fields, name))) : undefined;
}
