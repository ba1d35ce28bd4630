import type { Argument } from './packet.js';

/** Some apps write a decimal comma, as their language does. */
const DECIMAL = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/;
const WORDS = new Map([
  ['true', 1],
  ['false', 0],
  ['on', 1],
  ['off', 0],
  ['nan', NaN],
]);
const LONGEST = 64;

/** The number that an argument is, or spells: many apps send "0.9" as text. Otherwise undefined. */
export function toNumber(argument: Argument | undefined): number | undefined {
  if (typeof argument !== 'string') return argument ?? undefined;
  const text = argument.trim().toLowerCase();
  return text.length <= LONGEST && DECIMAL.test(text) ? Number(text.replace(',', '.')) : WORDS.get(text);
}
