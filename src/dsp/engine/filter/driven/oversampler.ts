/**
 * The way up to the circuit's rate and down again, with the input stage on the way up.
 *
 * Each doubling is a polyphase half-band filter: two chains of first-order all-passes, which take the sections
 * in turns. Up and then down, the two act as one all-pass, so the treble keeps its level.
 */

import { add, both, cubic, div, flushPair, mul, mulAdd, Pair, sub, within } from '../../core/pair';
import { rate } from '../../core/stream';

/** Elliptic, from 48 to 96 kHz: 112 dB down above 28 kHz. */
const STEEP: StaticArray<f64> = [
  0.033397507752, 0.126292938978, 0.260582948457, 0.415885885622, 0.57735026919, 0.739707378356,
  0.908403153754,
];
/** Elliptic, from 96 to 192 kHz: 116 dB down above 80 kHz. */
const MEDIUM: StaticArray<f64> = [0.059164841023, 0.253259655376, 0.656262596368];
/** Butterworth's third order, from 192 to 384 kHz: 50 dB down above 174 kHz. */
const GENTLE: StaticArray<f64> = [1 / 3];

/** From this rate on, the device has done the first doubling. */
const HIGH_RATE: f64 = 80_000;
/** Where the approximant of tanh reaches 1. */
const SATURATED: f64 = 4.971786858527936;

/** The circuit's steps in one frame. */
export function stepsPerFrame(): i32 {
  return rate < HIGH_RATE ? 8 : 4;
}

function delayOf(sections: StaticArray<f64>): f64 {
  let sum: f64 = 0;
  for (let n = 0; n < sections.length; n++) sum += (1 - sections[n]) / (1 + sections[n]);
  return sum;
}

/** The delay of low frequencies on the way up and down again. */
export function delayFrames(): f64 {
  const inner = delayOf(MEDIUM) + delayOf(GENTLE) / 2;
  return rate < HIGH_RATE ? delayOf(STEEP) + inner / 2 : inner;
}

/** By the [7/6] Padé approximant. */
function tanh(input: Pair): Pair {
  const x = within(input, both(-SATURATED), both(SATURATED));
  const z = mul(x, x);
  return div(mul(x, cubic(z, 135135, 17325, 378, 1)), cubic(z, 135135, 62370, 3150, 28));
}

/** Where each filter's states begin. Those of the way down follow those of the way up. */
const AT_STEEP: i32 = 0;
const AT_MEDIUM: i32 = 7;
const AT_GENTLE: i32 = 10;
const DOWN: i32 = 11;

type Sections = StaticArray<Pair>;

function allPass(states: Sections, at: i32, sections: StaticArray<f64>, n: i32, x: Pair): Pair {
  const a = both(sections[n]);
  const y = mulAdd(a, x, states[at + n]);
  states[at + n] = sub(x, mul(a, y));
  return y;
}

function steepEven(z: Sections, at: i32, x: Pair): Pair {
  return allPass(
    z,
    at,
    STEEP,
    6,
    allPass(z, at, STEEP, 4, allPass(z, at, STEEP, 2, allPass(z, at, STEEP, 0, x))),
  );
}

function steepOdd(z: Sections, at: i32, x: Pair): Pair {
  return allPass(z, at, STEEP, 5, allPass(z, at, STEEP, 3, allPass(z, at, STEEP, 1, x)));
}

function mediumEven(z: Sections, at: i32, x: Pair): Pair {
  return allPass(z, at, MEDIUM, 2, allPass(z, at, MEDIUM, 0, x));
}

function mediumOdd(z: Sections, at: i32, x: Pair): Pair {
  return allPass(z, at, MEDIUM, 1, x);
}

/** Resamples a pair of channels, a frame at a time. */
export class Oversampler {
  /** One frame at the inner rate. */
  readonly inner: StaticArray<Pair> = new StaticArray<Pair>(8);
  private readonly states: Sections = new StaticArray<Pair>(2 * DOWN);
  private readonly isSteep: bool = rate < HIGH_RATE;

  reset(): void {
    for (let n = 0; n < this.states.length; n++) this.states[n] = both(0);
  }

  settle(): void {
    for (let n = 0; n < this.states.length; n++) this.states[n] = flushPair(this.states[n]);
  }

  /** Fills `inner`. The input stage gives `swing × tanh(gain × x)`, and with a `gain` of 0 it is left out. */
  up(x: Pair, gain: f64, swing: f64): void {
    if (this.isSteep) {
      this.quadruple(steepEven(this.states, AT_STEEP, x), 0, gain, swing);
      this.quadruple(steepOdd(this.states, AT_STEEP, x), 4, gain, swing);
    } else this.quadruple(x, 0, gain, swing);
  }

  down(): Pair {
    const first = this.quarter(0);
    if (!this.isSteep) return first;
    const z = this.states;
    return mul(
      both(0.5),
      add(steepOdd(z, DOWN + AT_STEEP, first), steepEven(z, DOWN + AT_STEEP, this.quarter(4))),
    );
  }

  /** Half the inner rate is enough for the tanh. */
  private quadruple(x: Pair, at: i32, gain: f64, swing: f64): void {
    const z = this.states;
    const inner = this.inner;
    let first = mediumEven(z, AT_MEDIUM, x);
    let second = mediumOdd(z, AT_MEDIUM, x);
    if (gain > 0) {
      first = mul(both(swing), tanh(mul(both(gain), first)));
      second = mul(both(swing), tanh(mul(both(gain), second)));
    }
    inner[at] = allPass(z, AT_GENTLE, GENTLE, 0, first);
    inner[at + 1] = first;
    inner[at + 2] = allPass(z, AT_GENTLE, GENTLE, 0, second);
    inner[at + 3] = second;
  }

  private quarter(at: i32): Pair {
    const z = this.states;
    const inner = this.inner;
    const first = add(inner[at], allPass(z, DOWN + AT_GENTLE, GENTLE, 0, inner[at + 1]));
    const second = add(inner[at + 2], allPass(z, DOWN + AT_GENTLE, GENTLE, 0, inner[at + 3]));
    return mul(
      both(0.25),
      add(mediumOdd(z, DOWN + AT_MEDIUM, first), mediumEven(z, DOWN + AT_MEDIUM, second)),
    );
  }
}
