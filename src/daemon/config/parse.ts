/** From the bytes of a configuration file to its settings, or to a list of everything wrong with it. */

import type { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { nearest } from '../../base/suggest.js';
import { findKnob } from '../../dsp/parameters/knobs.js';
import { conform, itemOf, keysOf } from './conform.js';
import { CONFIG_VERSION, configSchema } from './schema.js';
import { PRESET_KEYS } from './sounds.js';
import { decodeLines } from './text.js';
import { fold, isTable, readToml, type KeyPath, type Table } from './toml.js';

/** Each costs a search for its line, on the thread that also serves the controllers. */
const MAX_PROBLEMS = 100;
/** So a long file shows fewer. */
const MAX_SEARCHED_BYTES = 1_000_000;
const MAX_DEPTH = 32;

function homeOf(key: string): string | undefined {
  if (findKnob(key)) return '[parameters]';
  if (PRESET_KEYS.includes(fold(key))) return '[[preset]]';
  const headers = [...keysOf(configSchema)].flatMap(([name, schema]) => {
    const item = itemOf(schema);
    if (![...keysOf(item ?? schema).keys()].some((each) => fold(each) === fold(key))) return [];
    return item ? `[[${name}]]` : `[${name}]`;
  });
  return headers.length > 0 ? headers.join(' or ') : undefined;
}

/** What a key among parameters may have been meant as, when it is like none of them. */
function placeStranger(key: string, [table]: KeyPath): string | undefined {
  const near = table === 'preset' ? nearest(key, PRESET_KEYS) : undefined;
  if (near) return `Did you mean "${near}"?`;
  const home = homeOf(key);
  return home && `It belongs under ${home}.`;
}

function valueAt(value: unknown, path: KeyPath): unknown {
  return path.reduce((parent, step) => (parent as Record<PropertyKey, unknown> | undefined)?.[step], value);
}

/** A schema's message is a whole sentence, or starts in lower case and follows the key's name. */
function sentence(issue: z.core.$ZodIssue, data: unknown): string {
  const { path, message } = issue;
  const key = String(path.findLast((step) => typeof step === 'string'));
  const value = valueAt(data, path);
  const stranger: unknown = issue.code === 'custom' && issue.params?.stranger;
  const hint = typeof stranger === 'string' && placeStranger(stranger, path);
  if (hint) return `There is no parameter ${JSON.stringify(stranger)}. ${hint}`;
  if (issue.code === 'invalid_type' && issue.expected === 'object') {
    return `${key} must be a table. Write ${typeof path.at(-1) === 'number' ? `[[${key}]]` : `[${key}]`}, with its keys below it.`;
  }
  if (/[.?]$/.test(message)) return message;
  if (!/^[a-z]/.test(message)) return `${key}: ${message}.`;
  return `${key} ${message}${value === undefined || isTable(value) ? '' : `, not ${JSON.stringify(value)}`}.`;
}

function nestsOver(depth: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((each) => nestsOver(depth - 1, each));
}

/** Throws a UsageError with one FILE:LINE: line for each problem. */
export function parseConfig(
  file: string,
  bytes: Uint8Array,
): z.output<typeof configSchema> & { written: string[] } {
  const lines = decodeLines(bytes);
  if (lines.some((line) => line.includes('\0')) || lines[0].startsWith('{\\rtf')) {
    throw new UsageError(`${file} is not plain text. Save the configuration as text, in UTF-8.`);
  }
  const document = readToml(lines);
  if (nestsOver(MAX_DEPTH, document.data))
    throw new UsageError(
      `${file} has a key or a list over ${MAX_DEPTH} levels deep. Check that it is the right file.`,
    );
  const found: { path: KeyPath; message: string }[] = [];
  const report = (path: KeyPath, message: string): void => void found.push({ path, message });
  const data = conform(configSchema, document.data, [], { report, homeOf }) as Table;
  if (Number(data.version) > CONFIG_VERSION) {
    throw new UsageError(
      `${file}:${document.lineOf(['version'])}: This is a version ${String(data.version)} configuration, and this sallen reads version ${CONFIG_VERSION}. Update sallen.`,
    );
  }
  const result = configSchema.safeParse(data);
  for (const issue of result.error?.issues ?? []) report(issue.path, sentence(issue, data));
  if (result.success && found.length + document.problems.length === 0) {
    const written = Object.entries(data).flatMap(([name, table]) =>
      isTable(table) ? Object.keys(table).map((key) => `${name}.${key}`) : [],
    );
    return { ...result.data, written };
  }

  const shown = Math.min(MAX_PROBLEMS, Math.ceil(MAX_SEARCHED_BYTES / bytes.length));
  const problems = found
    .slice(0, shown)
    .map(({ path, message }) => ({ line: document.lineOf(path), message }))
    .concat(document.problems)
    .sort((a, b) => a.line - b.line)
    .map(({ line, message }) => `${file}:${line}: ${message}`);
  if (found.length > shown) problems.push(`${file}: ${found.length - shown} more are not shown.`);
  if (problems.length > 1) problems.unshift('The configuration has several problems:');
  throw new UsageError(problems.join('\n'));
}
