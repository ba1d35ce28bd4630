/** Numbers as people type them: "1.2k", "800 Hz", "-6dB", "50%", "0,5". */

import { UsageError } from './errors.js';

export interface Quantity {
  /** What messages call it. */
  readonly name: string;
  readonly unit: '' | 'Hz' | 'dB' | 'ms' | 's' | 'oct' | 'deg' | 'bpm' | 'rad/s';
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
}

/** The suffixes that each unit takes, in lower case, and what they multiply by. */
const SUFFIXES: Record<Quantity['unit'], Record<string, number>> = {
  '': {},
  Hz: { hz: 1, k: 1000, khz: 1000 },
  'rad/s': { 'rad/s': 1, k: 1000, 'krad/s': 1000 },
  dB: { db: 1 },
  ms: { ms: 1, s: 1000, sec: 1000 },
  s: { s: 1, sec: 1, ms: 0.001 },
  oct: { oct: 1, octave: 1, octaves: 1, st: 1 / 12, semitone: 1 / 12, semitones: 1 / 12 },
  deg: { deg: 1, degrees: 1, '°': 1 },
  bpm: { bpm: 1 },
};

const MAX_LENGTH = 64;
const NUMBER_THEN_SUFFIX = /^([+-]?) ?([\d.,' _]*\d\.?)(e[+-]?\d+)? ?(\D*)$/;

/** The ways to read digits with separators, as plain decimals. "1,200" has two. */
function readings(digits: string): string[] {
  if (/^\d*\.?\d*$/.test(digits)) return [digits];
  const found = /^\d*,\d+$/.test(digits) ? [digits.replace(',', '.')] : [];
  const grouped = /^([1-9]\d{0,2}([.,' _])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(digits);
  if (grouped) found.push(`${grouped[1].replace(/\D/g, '')}.${grouped[3] ?? 0}`);
  return found;
}

/** Leaves out the noise of binary fractions, so that 1.1k is exactly 1100. */
function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

function meanings({ unit, min, max }: Quantity, text: string): number[] {
  const plain = text.normalize('NFKC').toLowerCase().replace(/[−–]/g, '-').replace(/’/g, "'").trim();
  const match = plain.length <= MAX_LENGTH ? NUMBER_THEN_SUFFIX.exec(plain) : null;
  if (!match) return [];
  const [, sign, digits, exponent = '', suffix] = match;
  const factors = new Map([['', 1], ...Object.entries(SUFFIXES[unit])]);
  if (min === 0 && max === 1) factors.set('%', 0.01);
  const factor = factors.get(suffix);
  if (factor === undefined) return [];
  const values = readings(digits).map((reading) => Number(sign + reading + exponent));
  return factor === 1 ? values : values.map((value) => tidy(value * factor));
}

/** "20 to 20000 Hz". The ends are rounded inward, so that each is itself accepted. */
export function describeRange({ min, max, unit }: Omit<Quantity, 'name'>): string {
  const [low, high] = [Math.ceil(tidy(min * 1000)) / 1000, Math.floor(tidy(max * 1000)) / 1000];
  return max === Infinity ? `${low} ${unit} upward` : `${low} to ${high} ${unit}`.trim();
}

/** Returns the value in the quantity's unit. Throws a UsageError that names the range. */
export function parseQuantity(quantity: Quantity, given: string | number | boolean): number {
  const { name, min, max, whole = false } = quantity;
  const possible = (typeof given === 'number' ? [given] : meanings(quantity, String(given))).filter(
    (value) => Number.isFinite(value) && value >= min && value <= max && (!whole || Number.isInteger(value)),
  );
  if (possible.length === 1) return possible[0] + 0; // Adding zero turns -0 into 0.
  const shown = typeof given === 'string' ? JSON.stringify(given) : given;
  if (possible.length > 1) {
    throw new UsageError(
      `${name}: the comma in ${shown} can mean two things. Write ${possible.join(' or ')}.`,
    );
  }
  const kind = whole ? 'a whole number' : 'a number';
  throw new UsageError(`${name} must be ${kind} from ${describeRange(quantity)}, not ${shown}.`);
}
