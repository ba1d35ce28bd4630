/** Address patterns as OSC 1.0 defines them. Matching never backtracks, so its cost follows the lengths. */

import { LIMITS, OscRefusal } from '../limits.js';

/** Where a token can end in `name` if it begins at `start`. */
type Token = (name: string, start: number) => number[];

const WILDCARD = /(\?|\*+|\[[^\]]*\]|\{[^}]*\})/;

export function isPattern(address: string): boolean {
  return /[?*[{]/.test(address);
}

function anyOf(words: string[]): Token {
  const distinct = [...new Set(words)];
  return (name, start) =>
    distinct.filter((word) => name.startsWith(word, start)).map((word) => start + word.length);
}

/** A leading `!` negates the list. A `-` that is not between two characters stands for itself. */
function characterIn(list: string): Token {
  const negated = list.startsWith('!');
  const ranges = list.slice(Number(negated)).match(/.-.|./gs) ?? [];
  return (name, start) => {
    const character = name.charAt(start);
    const listed = ranges.some((range) => character >= range[0] && character <= range[range.length - 1]);
    return character !== '' && listed !== negated ? [start + 1] : [];
  };
}

function wildcard(text: string): Token {
  if (text[0] === '{') return anyOf(text.slice(1, -1).split(','));
  if (text[0] === '[') return characterIn(text.slice(1, -1));
  if (text === '?') return (name, start) => (start < name.length ? [start + 1] : []);
  return (name, start) => Array.from({ length: name.length - start + 1 }, (_, length) => start + length);
}

function literal(text: string): Token {
  if (isPattern(text)) throw new OscRefusal('its pattern leaves a bracket open');
  return anyOf([text]);
}

/** `pieces` alternate between literal text and a wildcard. Many addresses share a name, so verdicts are kept. */
function compilePart(pieces: string[]): (name: string) => boolean {
  const tokens = pieces.map((piece, index) => (index % 2 === 0 ? literal(piece) : wildcard(piece)));
  const verdicts = new Map<string, boolean>();
  return (name) => {
    if (!verdicts.has(name)) {
      let ends = [0];
      for (const token of tokens) ends = [...new Set(ends.flatMap((start) => token(name, start)))];
      verdicts.set(name, ends.includes(name.length));
    }
    return verdicts.get(name) === true;
  };
}

/** Throws an OscRefusal for a pattern that is malformed or too costly. No wildcard reaches across a slash. */
export function compilePattern(pattern: string): (address: string) => boolean {
  const split = pattern.split('/').map((part) => part.split(WILDCARD));
  const wildcards = split.reduce((sum, pieces) => sum + (pieces.length - 1) / 2, 0);
  if (wildcards > LIMITS.wildcards)
    throw new OscRefusal(`its pattern has over ${LIMITS.wildcards} wildcards`);
  const parts = split.map(compilePart);
  return (address) => {
    const names = address.split('/');
    return names.length === parts.length && parts.every((matches, index) => matches(names[index]));
  };
}
