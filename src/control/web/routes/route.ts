/** What a route is, and how it reads its fields. GET reads and POST acts; both answer a JSON object. */

import { UsageError } from '../../../base/errors.js';
import type { Bluetooth } from '../../bluetooth/index.js';
import type { Backups } from '../../pedal/backups.js';
import { parseSwitch } from '../../pedal/values.js';
import type { FileKind } from '../../presets/file.js';
import type { Access, Caller } from '../access.js';
import type { Fields } from '../reply.js';
import type { StatusSources } from '../status.js';

export interface Services extends StatusSources {
  access: Access;
  backups?: Backups;
  bluetooth?: Bluetooth;
}

export interface Call {
  fields: Fields;
  /** What the caller says it saw, which has been found to be so. */
  expect?: Fields;
  body: Uint8Array;
  query: URLSearchParams;
  caller: Caller;
  /** The port that the call came in on. */
  port: number;
  /** For the answer. */
  headers: Map<string, string>;
  /** Aborts when the caller hangs up. */
  signal: AbortSignal;
}

export interface Route {
  /** The fields that it takes, if they are not parameter names. A misspelt one must not pass for absent. */
  takes?: string[];
  /** Its body is a file of this kind, and it has no fields. */
  file?: FileKind;
  /** For a body that may be longer than other messages. */
  maxBytes?: number;
  /** It could end a show, so another host needs the PIN. */
  guarded?: boolean;
  /** It is how a host gives the PIN, so it is open even when every other route is guarded. */
  alwaysOpen?: boolean;
  answer(services: Services, call: Call): object | Promise<object>;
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

export function flag(fields: Fields, name: string): boolean | undefined {
  return optional(fields, name, (text) => parseSwitch(name, text));
}
