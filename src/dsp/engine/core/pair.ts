/** Arithmetic on two channels at once. The left channel, or an even one, is lane 0. */

import { TINY } from './maths';

export type Pair = v128;

export function both(x: f64): Pair {
  return f64x2.splat(x);
}

export function pair(left: f64, right: f64): Pair {
  return f64x2.replace_lane(both(left), 1, right);
}

export function left(a: Pair): f64 {
  return f64x2.extract_lane(a, 0);
}

export function right(a: Pair): f64 {
  return f64x2.extract_lane(a, 1);
}

export function add(a: Pair, b: Pair): Pair {
  return f64x2.add(a, b);
}

export function sub(a: Pair, b: Pair): Pair {
  return f64x2.sub(a, b);
}

export function mul(a: Pair, b: Pair): Pair {
  return f64x2.mul(a, b);
}

export function div(a: Pair, b: Pair): Pair {
  return f64x2.div(a, b);
}

/** a × b + c. */
export function mulAdd(a: Pair, b: Pair, c: Pair): Pair {
  return add(mul(a, b), c);
}

export function size(a: Pair): Pair {
  return f64x2.abs(a);
}

export function larger(a: Pair, b: Pair): Pair {
  return f64x2.pmax(a, b);
}

export function within(a: Pair, low: Pair, high: Pair): Pair {
  return f64x2.pmin(larger(a, low), high);
}

export function sumOf(a: Pair): f64 {
  return left(a) + right(a);
}

export function largestOf(a: Pair): f64 {
  return left(larger(a, f64x2.shuffle(a, a, 1, 0)));
}

export function flushPair(a: Pair): Pair {
  return v128.and(a, f64x2.ge(size(a), both(TINY)));
}

/** Adding this rounds a number, and leaves the result as an integer in its lowest bits. */
export const ROUNDER: f64 = 6755399441055744;

/** 2^x to 3e-10 of itself, for x within ±1000: a whole power of two, times the series of e^r for the rest. */
export function exp2(x: Pair): Pair {
  const whole = add(x, both(ROUNDER));
  const r = mul(sub(x, sub(whole, both(ROUNDER))), both(Math.LN2));
  const rr = mul(r, r);
  const odd = cubic(rr, 1, 1 / 6, 1 / 120, 1 / 5040);
  const even = cubic(rr, 1 / 2, 1 / 24, 1 / 720, 1 / 40320);
  return i64x2.add(add(mulAdd(r, odd, both(1)), mul(rr, even)), i64x2.shl(whole, 52));
}

/** a + b x + c x² + d x³. */
export function cubic(x: Pair, a: f64, b: f64, c: f64, d: f64): Pair {
  return mulAdd(mul(x, x), mulAdd(x, both(d), both(c)), mulAdd(x, both(b), both(a)));
}
