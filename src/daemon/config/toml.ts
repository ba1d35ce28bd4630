/** TOML as people type it, and the line on which each key stands. */

import { isDeepStrictEqual } from 'node:util';
import { parse, TomlError } from 'smol-toml';

export type Table = Record<string, unknown>;
export type KeyPath = readonly PropertyKey[];

export interface Problem {
  readonly line: number;
  readonly message: string;
}

export interface TomlDocument {
  /** Everything but the lines that have a problem. */
  readonly data: Table;
  readonly problems: Problem[];
  /** The line of the key at `path`, in any spelling, or else of its nearest parent. Counts from 1. */
  lineOf(path: KeyPath): number;
}

const MAX_SYNTAX_ERRORS = 20;
/** Takes the place of a broken table header, so that the keys below it are blamed for nothing. */
const ORPHANS = 'keys without a table';
/** What may be missing from the first lines of a document, when they end inside a list. */
const CLOSERS = ['', ']', '}', ']}', '}]'];

export function isTable(value: unknown): value is Table {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** What `input-device`, `Input_Device` and `inputDevice` have in common. */
export function fold(key: PropertyKey): string {
  return String(key)
    .toLowerCase()
    .replace(/[-_\s]/g, '');
}

function attempt(lines: readonly string[]): Table | TomlError {
  try {
    return parse(lines.join('\n'));
  } catch (error) {
    if (error instanceof TomlError) return error;
    throw error;
  }
}

/** Puts quotes around the bare value at `column`, as in `cutoff = 1.2k` or `bypass = on`. */
function quoteValue(line: string, column: number): string {
  const start = line.lastIndexOf('=', column - 1) + 1;
  const [key, rest] = [line.slice(0, start), line.slice(start)];
  const valueThenEnd = key.includes('{')
    ? /^((?:[^"'=#,[\]{}]|,(?=\d))+)([,}].*|#.*|)$/
    : /^([^"'=#[\]{}]+)(#.*|)$/;
  const [, value = '', end] = valueThenEnd.exec(rest) ?? [];
  return start > 0 && value.trim() ? `${key} ${JSON.stringify(value.trim())} ${end}` : line;
}

/** Puts quotes around each item of `range = [350 Hz, 2.2k]`, unless a comma could be a decimal one. */
function quoteItems(line: string): string {
  const [, key, items, end] = /^([^=#]+=\s*)\[([^"'=#[\]{}]+)\](\s*(?:#.*)?)$/.exec(line) ?? [];
  if (items === undefined || /\d,\d/.test(items)) return line;
  return key + JSON.stringify(items.split(',').flatMap((item) => item.trim() || [])) + end;
}

/** The line with one slip mended that can mean only one thing, or else unchanged. */
function mend(line: string, column: number): string {
  const plain = line
    .replace(/[^\S\t ]|\u200b/g, ' ')
    .replace(/[“„]([^“”"]*)[”“]/g, '"$1"')
    .replace(/‘([^‘’']*)’/g, "'$1'");
  return plain === line ? quoteItems(quoteValue(line, column)) : plain;
}

function explain({ message }: TomlError, line: string): string {
  const shown = JSON.stringify(line.trim().slice(0, 60));
  if (message.includes('redefine')) return `${shown} repeats a key or a table from above. Keep one of them.`;
  if (/^\s*(;|\/\/)/.test(line)) return `${shown} is not TOML. A comment starts with #.`;
  if (line.split('"').length % 2 === 0) return `${shown} lacks a closing quote.`;
  const cause = message.split('\n')[0].replace('Invalid TOML document: ', '');
  return `${shown} is not TOML (${cause}). Write key = value or [table], with text in "quotes".`;
}

/** As much of `path` as `value` has, in the file's own spelling. A lone value is the first of a list. */
function trace(value: unknown, [step, ...rest]: KeyPath): KeyPath {
  if (typeof step === 'number') {
    const list: unknown[] = [value].flat();
    return step < list.length ? [step, ...trace(list[step], rest)] : [];
  }
  if (step === undefined || !isTable(value)) return [];
  const keys = Object.keys(value);
  const key = keys.find((each) => each === step) ?? keys.find((each) => fold(each) === fold(step));
  return key === undefined ? [] : [key, ...trace(value[key], rest)];
}

/** The parser keeps no positions, so this bisects for the shortest start of the file that has the key. */
function findLine(lines: readonly string[], data: Table, path: KeyPath): number {
  const wanted = trace(data, path);
  const reaches = (count: number): boolean => {
    for (const closer of CLOSERS) {
      const start = attempt([...lines.slice(0, count), closer]);
      if (!(start instanceof TomlError)) return isDeepStrictEqual(trace(start, wanted), wanted);
    }
    return reaches(count + 1);
  };
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (reaches(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Mends each [[preset]] and [[map]] alone, since each slip costs another reading of all that is before it. */
function mendEntries(lines: string[]): void {
  const longText = lines.findIndex((line) => /"""|'''/.test(line));
  const starts = lines.flatMap((line, at) =>
    /^\[\[(preset|map)\]\]/.test(line) && (longText < 0 || at < longText) ? at : [],
  );
  starts.forEach((start, index) => {
    for (let error; (error = attempt(lines.slice(start, starts.at(index + 1)))) instanceof TomlError;) {
      const at = start + error.line - 1;
      if (lines[at] === (lines[at] = mend(lines[at], error.column))) break;
    }
  });
}

/** Reads on past a broken line, so that one run can report every problem. */
export function readToml(typed: readonly string[]): TomlDocument {
  // To TOML, [[map]] and [[Map]] would be two lists.
  const lines = typed.map((line) => line.replace(/^\s*\[\[\s*\w+\s*\]\]/, (header) => header.toLowerCase()));
  mendEntries(lines);
  const problems: Problem[] = [];
  while (problems.length < MAX_SYNTAX_ERRORS) {
    const result = attempt(lines);
    if (!(result instanceof TomlError)) {
      const data = Object.fromEntries(Object.entries(result).filter(([key]) => key !== ORPHANS));
      return { data, problems, lineOf: (path) => findLine(lines, data, path) };
    }
    const at = result.line - 1;
    const mended = mend(lines[at], result.column);
    if (mended !== lines[at]) {
      lines[at] = mended;
      continue;
    }
    // A list that is never closed shows only further down, where the parser gives up on it.
    let start = at;
    while (attempt(lines.slice(0, start)) instanceof TomlError) {
      do start--;
      while (start > 0 && !lines[start].includes('='));
    }
    const within = start < at ? ` It is inside the list or text that opens on line ${start + 1}.` : '';
    const blamed = lines[at].trim() ? at : start;
    const message = explain(result, typed[blamed]) + (blamed === at ? within : '');
    problems.push({ line: blamed + 1, message });
    if (start < at || !lines[at].trim()) lines.length = start;
    else lines[at] = /^\s*\[/.test(lines[at]) ? `[["${ORPHANS}"]]` : '';
  }
  return { data: {}, problems, lineOf: () => 1 };
}
